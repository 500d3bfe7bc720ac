//! MTL material libraries: found, tidied, parsed by tobj and mapped onto our material.

mod alpha;
mod convert;
mod maps;
mod tidy;
mod udim;

use std::{
    collections::HashMap,
    path::{Path, PathBuf},
    rc::Rc,
    sync::Arc,
};

use glam::UVec2;

use self::{maps::Pictures, udim::Tiling};
use super::{
    Error, Files, PICTURE_EXTENSIONS, limits,
    search::{Search, folded},
    text::quoted,
};
use crate::scene::{Material, Mesh, Picture};

/// Begins a library that an export has written, and so may replace.
pub(super) const EXPORTED: &str = "# Exported by Skerry\n";
/// Follows that, except in earlier exports, whose vertex colours are linear.
pub(super) const SRGB_COLORS: &str = "# Vertex colours are sRGB\n";
/// Begins the library of a model whose vertex colours are linear, as the game's are.
const LINEAR_COLORS: &str = "# Vertex colours are linear\n";
/// In an export, tells a map whose alpha blends from one that cuts out. To other readers it only names the alpha channel.
pub(super) const BLENDED: &str = "-imfchan m";
/// What a texture that is named after its model has added to the name.
const NAMESAKES: [&str; 9] =
    ["", "_diffuse", "_albedo", "_basecolor", "_base_color", "_color", "_texture", "_diff", "_0"];

/// A mesh, and the material that it names.
pub(super) struct Use<'a> {
    pub name: &'a str,
    /// The UDIM tile that it lies in, counted from zero.
    pub tile: Option<UVec2>,
    /// Whether to pass over the material's `d`.
    pub is_opaque: bool,
    /// Its texture coordinates are moved to where the maps are placed.
    pub mesh: &'a mut Mesh,
}

/// A material as a model uses it.
pub(super) struct Entry {
    pub material: Material,
    pub written_color: [f64; 4],
}

struct Library {
    path: PathBuf,
    /// Blender gives `Ns`, `Ka` and their maps meanings of its own.
    is_from_blender: bool,
    /// Skerry writes `map_d` wherever alpha counts.
    is_ours: bool,
    has_linear_colors: bool,
}

/// The materials that a model can name. Pictures are read only for those that it does.
#[derive(Default)]
pub(super) struct Libraries {
    materials: Vec<(tobj::Material, Rc<Library>)>,
    by_name: HashMap<String, usize>,
    by_loose_name: HashMap<String, usize>,
    has_gaps: bool,
    uses_materials: bool,
    /// Stands in for the materials of a missing library.
    namesake: Option<Arc<Picture>>,
    pictures: Pictures,
}

impl Libraries {
    /// Reads what the `mtllib` statements of `model` name.
    pub fn read(files: &mut Files, model: &Path, statements: &[String], uses_materials: bool) -> Self {
        let (mut all, search) = (Self { uses_materials, ..Self::default() }, &mut Search::default());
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
            let has_mark = |line: usize, mark: &str| {
                source.lines().nth(line).is_some_and(|it| it.split_whitespace().eq(mark.split_whitespace()))
            };
            let has_linear_colors = has_mark(0, LINEAR_COLORS) || (has_mark(0, EXPORTED) && !has_mark(1, SRGB_COLORS));
            let (is_from_blender, is_ours) =
                (source.starts_with("# Blender"), has_mark(0, EXPORTED) || has_linear_colors);
            Ok((materials, Rc::new(Library { path, is_from_blender, is_ours, has_linear_colors })))
        });
        let Ok((materials, library)) = parsed.map_err(|error| files.warn(error)) else {
            self.has_gaps = true;
            return;
        };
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

    pub fn has_linear_colors(&self) -> bool {
        self.materials.first().is_some_and(|(_, library)| library.has_linear_colors)
    }

    /// With no materials, takes a picture that is named like the model for its texture. If the model asks for none,
    /// that is as likely a picture of it, and is only mentioned.
    pub fn look_for_namesake(&mut self, files: &mut Files, model: &Path) {
        if !self.materials.is_empty() {
            return;
        }
        let (stem, search) = (&model.file_stem().unwrap_or_default().to_string_lossy(), &mut Search::default());
        let names =
            NAMESAKES.iter().flat_map(|end| PICTURE_EXTENSIONS.iter().map(move |it| format!("{stem}{end}.{it}")));
        let Some(path) = names.into_iter().find_map(|name| files.find(search, model, &name)) else { return };
        if !self.has_gaps && !self.uses_materials {
            return files.warn(Error::new(model, format!("names no material, so {} is not used", path.display())));
        }
        self.namesake = files.picture(&path).map_err(|error| files.warn(error)).ok();
        if self.namesake.is_some() {
            files.warn(Error::new(model, format!("{} is taken for its texture", path.display())));
        }
    }

    /// Of the material called `name`. A model that names none gets its library's only material.
    fn index_of(&self, name: &str) -> Option<usize> {
        let uncommented = name.split(" #").next().unwrap_or(name);
        let only = (!self.uses_materials && self.materials.len() == 1).then_some(&0);
        let loose = |name| self.by_loose_name.get(&loosely(name));
        self.by_name.get(name).or_else(|| loose(name)).or_else(|| loose(uncommented)).or(only).copied()
    }

    pub fn is_clear(&self, name: &str) -> bool {
        self.index_of(name).is_some_and(|index| convert::is_clear(&self.materials[index].0))
    }

    pub fn tiling(&self, name: &str) -> Option<Tiling> {
        let it = &self.materials[self.index_of(name)?].0;
        let (color, others) =
            ([&it.diffuse_texture, &it.ambient_texture, &it.dissolve_texture], it.unknown_param.values());
        let maps = color.into_iter().chain([&it.normal_texture, &it.specular_texture, &it.shininess_texture]);
        maps.flatten().chain(others).filter_map(|statement| Tiling::of(statement)).max()
    }

    pub fn entry(&mut self, files: &mut Files, model: &Path, wanted: Use<'_>) -> Entry {
        let name = wanted.name;
        if let Some((source, library)) = self.index_of(name).map(|index| &self.materials[index]) {
            let has_faces = !wanted.mesh.triangles.is_empty();
            let maps = maps::Reader::new(files, library, source, &mut self.pictures, wanted.tile, has_faces);
            return convert::convert(source, maps, library, wanted);
        }
        if !name.is_empty() && !self.has_gaps {
            files.warn(Error::new(model, format!("no library defines the material `{}`", quoted(name))));
        }
        let mut material = Material::default().with_color_map(self.namesake.clone());
        material.name = (!name.is_empty()).then(|| name.into());
        material.cutout = self.namesake.as_ref().is_some_and(|picture| {
            self.pictures.has_alpha(picture) && alpha::coverage(picture, wanted.mesh) == alpha::Coverage::Hard
        });
        Entry { material, written_color: [1.0; 4] }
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
    folded(name.trim_matches('"')).split_whitespace().collect::<Vec<_>>().join("_")
}
