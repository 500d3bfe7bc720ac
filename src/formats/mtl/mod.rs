//! MTL material libraries: found, tidied, parsed by tobj and mapped onto our material.

mod convert;
mod maps;
mod tidy;

use std::{
    collections::HashMap,
    path::{Path, PathBuf},
    rc::Rc,
};

use self::maps::{Pictures, Placement};
use super::{Error, Files, limits, search::Search, text::quoted};
use crate::scene::Material;

/// A material as a model uses it.
pub(super) struct Entry {
    pub material: Material,
    pub written_color: [f64; 4],
    pub placement: Option<Placement>,
}

struct Library {
    path: PathBuf,
    /// Blender gives `Ns`, `Ka` and their maps meanings of its own.
    is_from_blender: bool,
}

/// The materials that a model can name. Pictures are read only for those that it does.
#[derive(Default)]
pub(super) struct Libraries {
    materials: Vec<(tobj::Material, Rc<Library>)>,
    by_name: HashMap<String, usize>,
    by_loose_name: HashMap<String, usize>,
    has_gaps: bool,
    pictures: Pictures,
}

impl Libraries {
    /// Reads what the `mtllib` statements of `model` name.
    pub fn read(files: &mut Files, model: &Path, statements: &[String], uses_materials: bool) -> Self {
        let (mut all, search) = (Self::default(), &mut Search::default());
        for statement in statements {
            let is_one_name = files.find(search, model, statement).is_some() && statement.matches(".mtl").count() < 2;
            for name in if is_one_name { vec![statement.as_str()] } else { names_in(statement) } {
                match files.find(search, model, name) {
                    Some(path) => all.add(files, path),
                    None => {
                        all.has_gaps = true;
                        files.warn(Error::new(model, format!("the material library `{}` is missing", quoted(name))));
                    }
                }
            }
        }
        // A model and its library are often renamed together, and the statement left as it was.
        let namesake = model.with_extension("mtl").file_name().map(|name| name.to_string_lossy().into_owned());
        if all.materials.is_empty()
            && uses_materials
            && let Some(path) = namesake.and_then(|name| files.find(search, model, &name))
        {
            all.add(files, path);
        }
        all
    }

    fn add(&mut self, files: &mut Files, path: PathBuf) {
        let parsed = files.text(&path, limits::TEXT_BYTES).and_then(|source| {
            let (materials, _) = tobj::load_mtl_buf(&mut tidy::tidy(files, &path, &source).as_bytes())
                .map_err(|error| Error::new(&path, error))?;
            Ok((materials, source.starts_with("# Blender")))
        });
        let Ok((materials, is_from_blender)) = parsed.map_err(|error| files.warn(error)) else {
            self.has_gaps = true;
            return;
        };
        let library = Rc::new(Library { path, is_from_blender });
        for material in materials {
            // The format says that the first definition counts.
            let look = |it: &tobj::Material| (it.diffuse, it.diffuse_texture.clone());
            if self.by_name.get(&material.name).is_some_and(|first| look(&self.materials[*first].0) != look(&material))
            {
                files.warn(Error::new(
                    &library.path,
                    format!("`{}` is defined again; the first counts", quoted(&material.name)),
                ));
            }
            self.by_name.entry(material.name.clone()).or_insert(self.materials.len());
            self.by_loose_name.entry(loosely(&material.name)).or_insert(self.materials.len());
            self.materials.push((material, library.clone()));
        }
    }

    /// The material called `name`. A model that `names_none` gets its library's only material.
    pub fn entry(&mut self, files: &mut Files, model: &Path, name: &str, names_none: bool) -> Entry {
        let uncommented = name.split(" #").next().unwrap_or(name);
        let only = (names_none && self.materials.len() == 1).then_some(&0);
        if let Some(&index) = self
            .by_name
            .get(name)
            .or(self.by_loose_name.get(&loosely(name)))
            .or(self.by_loose_name.get(&loosely(uncommented)))
            .or(only)
        {
            let (source, library) = &self.materials[index];
            return convert::convert(source, maps::Reader::new(files, library, source, &mut self.pictures), library);
        }
        if !name.is_empty() && !self.has_gaps {
            files.warn(Error::new(model, format!("no library defines the material `{}`", quoted(name))));
        }
        let material = Material { name: (!name.is_empty()).then(|| name.into()), ..Material::default() };
        Entry { material, written_color: [1.0; 4], placement: None }
    }
}

/// Names may hold spaces, so only an extension ends one.
fn names_in(statement: &str) -> Vec<&str> {
    let lower = statement.to_ascii_lowercase();
    let ends =
        lower.match_indices(".mtl").map(|(at, _)| at + 4).filter(|end| lower[*end..].starts_with([' ', '\t', '"']));
    let mut start = 0;
    let names = ends.chain([statement.len()]).map(|end| &statement[std::mem::replace(&mut start, end)..end]);
    names.map(|name| name.trim_matches([' ', '\t', '"'])).filter(|name| !name.is_empty()).collect()
}

/// Exporters quote a name, or change its case or its spaces, in one file and not the other.
fn loosely(name: &str) -> String {
    name.trim_matches('"').to_lowercase().split_whitespace().collect::<Vec<_>>().join("_")
}
