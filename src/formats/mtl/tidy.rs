//! The step before tobj: keeps the statements that we use, checked and in the one spelling that it reads right.

use std::{fmt::Write, path::Path};

use crate::formats::{Error, Files, text};

const COLORS: [&str; 5] = ["Ka", "Kd", "Ks", "Ke", "Tf"];
const NUMBERS: [&str; 7] = ["Ns", "Ni", "d", "Tr", "illum", "Pr", "Pm"];
const MAPS: [&str; 11] =
    ["map_Ka", "map_Kd", "map_Ks", "map_Ke", "map_Ns", "map_d", "map_Pr", "map_Pm", "map_refl", "bump", "norm"];
const SYNONYMS: [(&str, &str); 5] = [
    ("map_bump", "bump"),
    ("map_kn", "norm"),
    ("map_norm", "norm"),
    ("map_opacity", "map_d"),
    ("map_emissive", "map_Ke"),
];

/// A statement that cannot be read is left out with a warning.
pub(super) fn tidy(files: &mut Files, path: &Path, source: &str) -> String {
    let mut tidy = String::new();
    for statement in text::statements(source) {
        let (given, rest) = statement.parts();
        let known = COLORS.iter().chain(&NUMBERS).chain(&MAPS).chain(&["newmtl"]).map(|it| (*it, *it)).chain(SYNONYMS);
        let Some((_, keyword)) = known.into_iter().find(|it| it.0.eq_ignore_ascii_case(given)) else { continue };
        match argument(keyword, rest) {
            Ok(argument) if argument.is_empty() => {}
            Ok(argument) => _ = writeln!(tidy, "{keyword} {argument}"),
            Err(problem) => files.warn(Error::at(path, statement.line, format!("{problem}; the line is left out"))),
        }
    }
    tidy
}

fn argument(keyword: &str, rest: &str) -> Result<String, String> {
    if !COLORS.contains(&keyword) && !NUMBERS.contains(&keyword) {
        // Without a name, its statements would go to the material before it.
        return Ok(if keyword == "newmtl" && rest.is_empty() { "(unnamed)" } else { rest }.into());
    }
    let numbers = rest.split_whitespace().filter(|word| *word != "-halo").map(text::number);
    match (numbers.collect::<Result<Vec<_>, _>>()?.as_slice(), COLORS.contains(&keyword)) {
        ([grey], true) => Ok(format!("{grey} {grey} {grey}")),
        ([red, green, blue] | [red, green, blue, _], true) => Ok(format!("{red} {green} {blue}")),
        ([model], _) if keyword == "illum" => Ok((*model as u8).to_string()),
        ([number], _) => Ok(number.to_string()),
        (numbers, _) => Err(format!("`{keyword}` cannot have {} numbers", numbers.len())),
    }
}
