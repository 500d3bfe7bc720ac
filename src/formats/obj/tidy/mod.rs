//! The step before tobj, which reports no line numbers and misreads or panics on files that are slightly off.
//! Each statement is checked here, and rewritten in the one form that tobj reads right.

mod faces;
mod strokes;

use std::{
    collections::{BTreeMap, HashMap},
    fmt::Write,
};

use super::{normals::Smoothing, strokes::Elements};
use crate::formats::{
    limits,
    text::{self, Statement, quoted},
};

const NOUNS: [&str; 3] = ["vertex", "texture coordinate", "normal"];
const POSITIONS: usize = 0;
const UVS: usize = 1;
const NORMALS: usize = 2;
/// Ends a vertex that has no colour where others do.
const NO_COLOR: &str = " -1 -1 -1\n";
/// Statements that say nothing about how faces look.
const IGNORED: [&str; 10] =
    ["vp", "mg", "lod", "bevel", "c_interp", "d_interp", "maplib", "usemap", "shadow_obj", "trace_obj"];

/// Faces in a row that have the same material, smoothing, object and group.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Run {
    pub faces: usize,
    pub material: usize,
    pub smoothing: Smoothing,
    /// The numbers of its names by `o` and by `g`.
    pub names: [usize; 2],
}

#[derive(Default)]
pub(super) struct Tidy {
    /// The `v`, `vt` and `vn` statements.
    lists: [String; 3],
    counts: [usize; 3],
    /// The highest index into each list, and its line. A face may come before its vertices.
    highest: [(usize, usize); 3],
    has_colors: bool,
    faces: String,
    /// Whether a corner that was copied as it stood has no index into each list.
    has_gaps: [bool; 3],
    pub triangles: usize,
    /// By the number of their material.
    strokes: BTreeMap<usize, Elements>,
    stroke_corners: usize,
    /// How many vertices they need, and the line that needs most.
    highest_in_strokes: (usize, usize),
    pub runs: Vec<Run>,
    current: Run,
    /// The number of each material's name, from 1. Faces with no material have 0.
    pub materials: HashMap<String, usize>,
    /// The same for objects, and for groups.
    pub names: [HashMap<String, usize>; 2],
    pub libraries: Vec<String>,
    /// The first of each kind, with its line.
    pub oddities: Vec<(&'static str, usize, String)>,
}

impl Tidy {
    pub fn add(&mut self, statement: &Statement<'_>) -> Result<(), String> {
        let (keyword, rest) = statement.parts();
        self.add_parts(keyword, rest, statement.line)
    }

    fn add_parts(&mut self, keyword: &str, rest: &str, line: usize) -> Result<(), String> {
        match keyword {
            "v" if !self.has_colors && are_plain(rest, 3) => self.copy(POSITIONS, keyword, rest),
            "vt" if are_plain(rest, 2) => self.copy(UVS, keyword, rest),
            "vn" if are_plain(rest, 3) => self.copy(NORMALS, keyword, rest),
            "v" => self.add_position(rest)?,
            "vt" => self.add_attribute(UVS, rest, line),
            "vn" => self.add_attribute(NORMALS, rest, line),
            "f" | "fo" => self.add_face(rest, line)?,
            "l" | "p" => self.add_stroke(keyword, rest, line),
            "s" => self.current.smoothing = Smoothing::parse(rest),
            "usemtl" if rest.is_empty() || rest == "(null)" => self.current.material = 0,
            "usemtl" => self.current.material = number_of(rest, &mut self.materials),
            "o" => self.current.names[0] = number_of(rest, &mut self.names[0]),
            "g" => self.current.names[1] = number_of(rest, &mut self.names[1]),
            "mtllib" if !self.libraries.iter().any(|known| known == rest) => self.libraries.push(rest.into()),
            _ if keyword == "mtllib" || IGNORED.contains(&keyword) => {}
            _ if keyword.contains(|it: char| it.is_ascii_uppercase()) => {
                self.add_parts(&keyword.to_ascii_lowercase(), rest, line)?;
            }
            _ => self.note("keyword", line, || format!("`{}` is not understood, and is left out", quoted(keyword))),
        }
        if self.counts.iter().any(|count| *count > limits::VERTICES) {
            return Err(format!("a model can have {} vertices", limits::VERTICES));
        }
        Ok(())
    }

    pub fn has_vertices(&self) -> bool {
        self.counts[POSITIONS] > 0
    }

    pub fn has_uvs(&self) -> bool {
        self.counts[UVS] > 0 && self.triangles > 0
    }

    fn copy(&mut self, kind: usize, keyword: &str, numbers: &str) {
        self.lists[kind].extend([keyword, " ", numbers, "\n"]);
        self.counts[kind] += 1;
    }

    fn note(&mut self, kind: &'static str, line: usize, message: impl FnOnce() -> String) {
        if self.oddities.iter().all(|known| known.0 != kind) {
            self.oddities.push((kind, line, message()));
        }
    }

    /// Either every vertex has a colour or none does. A fourth or seventh number is a weight or an alpha.
    fn add_position(&mut self, numbers: &str) -> Result<(), String> {
        let (words, count) = first_words::<6>(numbers);
        if !matches!(count, 3 | 4 | 6 | 7) {
            return Err(format!("`v` cannot have {count} numbers"));
        }
        let list = &mut self.lists[POSITIONS];
        if count >= 6 && !std::mem::replace(&mut self.has_colors, true) {
            *list = list.replace('\n', NO_COLOR);
        }
        list.push('v');
        words[..3].iter().try_for_each(|word| push_number(list, word))?;
        let end = list.len();
        if count >= 6 && words[3..].iter().all(|word| push_number(list, word).is_ok()) {
            list.push('\n');
        } else {
            list.replace_range(end.., if self.has_colors { NO_COLOR } else { "\n" });
        }
        self.counts[POSITIONS] += 1;
        Ok(())
    }

    /// The shape survives a bad texture coordinate or normal, so it becomes zero. A zero normal is generated.
    fn add_attribute(&mut self, kind: usize, numbers: &str, line: usize) {
        let (keyword, fewest, wanted) = if kind == UVS { ("vt", 1, 2) } else { ("vn", 3, 3) };
        let ((words, count), list) = (first_words::<3>(numbers), &mut self.lists[kind]);
        list.push_str(keyword);
        let start = list.len();
        let is_good = (fewest..=3).contains(&count) && words[..wanted].iter().all(|it| push_number(list, it).is_ok());
        if !is_good {
            list.replace_range(start.., &" 0".repeat(wanted));
        }
        list.push('\n');
        self.counts[kind] += 1;
        if !is_good {
            let remedy = if kind == UVS { "zero is used" } else { "one is generated" };
            self.note(keyword, line, || format!("`{}` is not a {}; {remedy}", quoted(numbers), NOUNS[kind]));
        }
    }

    /// ZBrush keeps its paint in comments: a mask, red, green and blue for each vertex in turn, in hexadecimal.
    pub fn add_polypaint(&mut self, source: &str) {
        if self.has_colors || !source.contains("\n#MRGB ") {
            return;
        }
        let digits =
            source.lines().filter_map(|line| line.strip_prefix("#MRGB ")).flat_map(|it| it.trim().as_bytes().chunks(8));
        let mut colors = digits.map(|digits| u32::from_str_radix(str::from_utf8(digits).ok()?, 16).ok());
        let mut paint = || match colors.next().flatten().map(|it| it.to_be_bytes().map(|byte| f32::from(byte) / 255.0))
        {
            Some([_, red, green, blue]) => format!(" {red} {green} {blue}\n"),
            None => NO_COLOR.into(),
        };
        self.lists[POSITIONS] = self.lists[POSITIONS].lines().map(|line| line.to_owned() + &paint()).collect();
    }

    /// The text for tobj, in pieces; or a line and what is wrong with it.
    pub fn finish(&mut self) -> Result<Vec<String>, (usize, String)> {
        if self.triangles == 0 {
            return Ok(Vec::new());
        }
        for (kind, stand_in) in ["", "vt 0 0\n", "vn 0 0 0\n"].into_iter().enumerate() {
            let ((index, line), count) = (self.highest[kind], self.counts[kind]);
            // Some exporters index a list that they never write, and then tobj ignores the index.
            if kind == NORMALS && count > 0 && (count + 1..=3 * self.triangles).contains(&index) {
                self.lists[kind].push_str(&stand_in.repeat(index - count));
                self.note("short", line, || {
                    format!("the face uses normal {index}, but there are {count}; the rest are generated")
                });
            } else if index > count && (count > 0 || kind == POSITIONS) {
                return Err((line, format!("the face uses {} {index}, but there are {count}", NOUNS[kind])));
            }
            self.lists[kind].push_str(if count > 0 { stand_in } else { "" });
        }
        if self.has_gaps.into_iter().zip(self.counts).any(|(has_gaps, count)| has_gaps && count > 0) {
            self.fill_gaps();
        }
        Ok(self.lists.iter_mut().chain([&mut self.faces]).map(std::mem::take).collect())
    }
}

fn number_of(name: &str, numbers: &mut HashMap<String, usize>) -> usize {
    let next = numbers.len() + 1;
    *numbers.entry(name.into()).or_insert(next)
}

/// The reverse: each number's name.
pub(super) fn by_number(numbers: &HashMap<String, usize>) -> Vec<&str> {
    let mut names = vec![""; numbers.len() + 1];
    numbers.iter().for_each(|(name, number)| names[*number] = name);
    names
}

/// The first `N` words, made up with zeroes, and how many there are in all.
fn first_words<const N: usize>(text: &str) -> ([&str; N], usize) {
    let mut all = text.split_whitespace();
    let (mut words, mut count) = (["0"; N], 0);
    for (word, given) in words.iter_mut().zip(&mut all) {
        (*word, count) = (given, count + 1);
    }
    (words, count + all.count())
}

/// Whether it is `count` numbers such as -12.5 between single spaces. Nearly all are, and copying those takes a
/// fraction of the time that parsing them does.
fn are_plain(numbers: &str, count: usize) -> bool {
    let is_plain = |word: &[u8]| {
        let unsigned = word.strip_prefix(b"-").unwrap_or(word);
        let (whole, rest) = unsigned.split_at(unsigned.iter().take_while(|it| it.is_ascii_digit()).count());
        let has_plain_end =
            rest.split_first().is_none_or(|(it, end)| *it == b'.' && end.iter().all(u8::is_ascii_digit));
        (1..=15).contains(&whole.len()) && has_plain_end
    };
    let mut words = numbers.as_bytes().split(|byte| *byte == b' ');
    (0..count).all(|_| words.next().is_some_and(is_plain)) && words.next().is_none()
}

fn push_number(list: &mut String, word: &str) -> Result<(), String> {
    if are_plain(word, 1) {
        list.extend([" ", word]);
    } else {
        let _ = write!(list, " {:e}", text::number(word)?);
    }
    Ok(())
}
