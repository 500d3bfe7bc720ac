//! A material's map statements: their options, their files, and the pictures that must be made from them.

use std::{
    collections::HashMap,
    path::{Path, PathBuf},
    sync::Arc,
};

use glam::{IVec2, UVec2, Vec2, Vec3};

use super::{Library, udim};
use crate::{
    formats::{
        Error, Files, PICTURE_EXTENSIONS,
        search::Search,
        text::{self, quoted},
    },
    scene::Picture,
};

/// The depth from white to black in a bump map, as a share of its width, before `-bm`.
const BUMP_DEPTH: f32 = 0.01;

/// What a model's materials share.
#[derive(Default)]
pub(super) struct Pictures {
    search: Search,
    /// For each file that has been found, the innermost folder in the name that it was found by.
    found: HashMap<PathBuf, String>,
    /// Those made from others, by the recipe.
    derived: HashMap<String, Arc<Picture>>,
    /// Whether each has alpha, by its address. The files or `derived` hold them all.
    alphas: HashMap<*const Picture, bool>,
}

impl Pictures {
    pub fn has_alpha(&mut self, picture: &Arc<Picture>) -> bool {
        *self.alphas.entry(Arc::as_ptr(picture)).or_insert_with(|| picture.has_alpha())
    }
}

/// The options `-s` and `-o`.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Placement {
    scale: Vec2,
    offset: Vec2,
}

impl Placement {
    const NONE: Self = Self { scale: Vec2::ONE, offset: Vec2::ZERO };

    pub fn apply(&self, uv: &mut Vec2) {
        let flip = |uv: Vec2| uv.with_y(1.0 - uv.y);
        *uv = flip(flip(*uv) * self.scale + self.offset);
    }
}

pub(super) struct Map {
    pub picture: Arc<Picture>,
    /// The option `-bm`.
    strength: f32,
    /// The option `-imfchan`.
    channel: Option<usize>,
}

pub(super) struct Reader<'a> {
    files: &'a mut Files,
    library: &'a Library,
    material: &'a str,
    pictures: &'a mut Pictures,
    placement: Option<Placement>,
    tile: Option<UVec2>,
    /// Lines and points have no use for maps.
    is_needed: bool,
}

impl<'a> Reader<'a> {
    pub fn new(
        files: &'a mut Files,
        library: &'a Library,
        of: &'a tobj::Material,
        pictures: &'a mut Pictures,
        tile: Option<UVec2>,
        is_needed: bool,
    ) -> Self {
        Self { files, library, material: &of.name, pictures, placement: None, tile, is_needed }
    }

    /// A material's maps share one set of texture coordinates, so the first that was read places them all.
    pub fn placement(&self) -> Option<Placement> {
        self.placement.filter(|placement| *placement != Placement::NONE)
    }

    pub fn warn(&mut self, problem: &str) {
        self.files.warn(Error::new(&self.library.path, format!("material `{}`: {problem}", quoted(self.material))));
    }

    pub fn color(&mut self, statement: Option<&String>) -> Option<Map> {
        self.read(statement, Files::picture)
    }

    pub fn data(&mut self, statement: Option<&String>) -> Option<Map> {
        self.read(statement, Files::data_picture)
    }

    fn read(
        &mut self,
        statement: Option<&String>,
        load: fn(&mut Files, &Path) -> Result<Arc<Picture>, Error>,
    ) -> Option<Map> {
        let (mut placement, mut strength, mut channel) = (Placement::NONE, 1.0, None);
        let mut take = |option: &str, words: &[&str]| {
            let number = |index: usize| Some(text::number(words.get(index)?).ok()? as f32);
            let pair = |otherwise| Vec2::from([0, 1].map(|index| number(index).unwrap_or(otherwise)));
            match option {
                "-s" => placement.scale = pair(1.0),
                "-o" => placement.offset = pair(0.0),
                "-bm" => strength = number(0).unwrap_or(1.0),
                "-imfchan" => channel = ["r", "g", "b", "m"].iter().position(|it| words.first() == Some(it)),
                _ => {}
            }
        };
        let name = split_options(statement.filter(|_| self.is_needed)?, &mut take);
        // Some exporters put the options after the name.
        let late =
            name.match_indices(" -").find(|(at, _)| split_options(&format!("{} .", &name[at + 1..]), &mut take) == ".");
        let name = late.map_or(name, |(at, _)| &name[..at]);
        let name = &self.of_tile(name);
        let found = self.find(name).or_else(|| self.in_another_format(name));
        if let Some((path, folder)) =
            found.clone().zip(name.rsplit(['/', '\\']).nth(1).filter(|it| *it != ".").map(str::to_lowercase))
            && self.pictures.found.insert(path.clone(), folder.clone()).is_some_and(|other| other != folder)
        {
            self.warn(&format!(
                "`{}` is taken to be {}, as a texture from another folder was",
                quoted(name),
                path.display()
            ));
        }
        let found = found.ok_or_else(|| format!("the texture `{}` is missing", quoted(name)));
        let picture = found.and_then(|path| load(self.files, &path).map_err(|error| error.to_string()));
        let picture = picture.map_err(|problem| self.warn(&problem)).ok()?;
        self.placement.get_or_insert(placement);
        Some(Map { picture, strength, channel })
    }

    fn find(&mut self, name: &str) -> Option<PathBuf> {
        self.files.find(&mut self.pictures.search, &self.library.path, name)
    }

    fn of_tile(&mut self, name: &str) -> String {
        let Some(tile) = self.tile else { return name.into() };
        let sibling = || udim::with_number(name, tile).filter(|sibling| self.find(sibling).is_some());
        udim::with_token(name, tile).or_else(sibling).unwrap_or(name.into())
    }

    /// Textures are often converted, and the library left as it was.
    fn in_another_format(&mut self, name: &str) -> Option<PathBuf> {
        let (stem, _) = name.rsplit_once('.').filter(|(_, extension)| (3..=4).contains(&extension.len()))?;
        let path = PICTURE_EXTENSIONS.iter().find_map(|extension| self.find(&format!("{stem}.{extension}")))?;
        self.warn(&format!("the texture `{}` is missing, and {} is used", quoted(name), path.display()));
        Some(path)
    }

    pub fn has_alpha(&mut self, picture: &Arc<Picture>) -> bool {
        self.pictures.has_alpha(picture)
    }

    pub fn opaque(&mut self, picture: Arc<Picture>) -> Arc<Picture> {
        self.derive(format!("opaque {picture:p}"), picture.name(), picture.size(), |at| {
            let [red, green, blue, _] = picture.pixel(at);
            [red, green, blue, 255]
        })
    }

    fn derive(&mut self, recipe: String, name: &str, size: UVec2, pixel: impl Fn(UVec2) -> [u8; 4]) -> Arc<Picture> {
        let pixels = (0..size.y).flat_map(|y| (0..size.x).map(move |x| UVec2::new(x, y))).map(pixel);
        let make = || Arc::new(Picture::new(name, size, pixels.collect()).expect("it has the size of another"));
        self.pictures.derived.entry(recipe).or_insert_with(make).clone()
    }

    /// The picture with the map's one value in its green channel.
    pub fn scalar(&mut self, map: Map) -> Arc<Picture> {
        let (Some(channel), picture) = (map.channel, &map.picture) else { return map.picture };
        self.derive(format!("channel {channel} {picture:p}"), picture.name(), picture.size(), |at| {
            [picture.pixel(at)[channel]; 4]
        })
    }

    /// A roughness map that is 1 where `gloss` is black and `roughness` where it is white.
    pub fn roughness(&mut self, gloss: Map, roughness: f32) -> Arc<Picture> {
        let gloss = self.scalar(gloss);
        self.derive(format!("roughness {roughness} {gloss:p}"), gloss.name(), gloss.size(), |at| {
            let value = (255.0 - f32::from(gloss.pixel(at)[1]) * (1.0 - roughness)).round() as u8;
            [value, value, value, 255]
        })
    }

    /// The colour map, or white, with the mask for its alpha.
    pub fn masked(&mut self, color: Option<Arc<Picture>>, Map { picture: mask, channel, .. }: Map) -> Arc<Picture> {
        let is_own_mask = color.as_ref().is_some_and(|color| Arc::ptr_eq(color, &mask));
        let has_alpha = || mask.has_alpha();
        let channel = channel.unwrap_or_else(|| if is_own_mask || has_alpha() { 3 } else { 1 });
        if is_own_mask && channel == 3 {
            return mask;
        }
        let size = color.as_ref().map_or(mask.size(), |color| color.size().max(mask.size()));
        let recipe = format!("masked {:?} {channel} {mask:p}", color.as_ref().map(Arc::as_ptr));
        self.derive(recipe, color.as_ref().unwrap_or(&mask).name(), size, |at| {
            let uv = (at.as_vec2() + 0.5) / size.as_vec2();
            let [red, green, blue, _] = color.as_ref().map_or([255; 4], |color| color.nearest(uv));
            [red, green, blue, mask.nearest(uv)[channel]]
        })
    }

    /// `bump` should name heights, but many exporters name a normal map with it. Those are blue on the whole.
    pub fn normals(&mut self, bump: Map) -> Arc<Picture> {
        let samples = bump.picture.pixels().iter().step_by(bump.picture.pixels().len() / 1000 + 1);
        let sum: Vec3 = samples.map(|&[red, green, blue, _]| Vec3::new(red.into(), green.into(), blue.into())).sum();
        if bump.channel.is_none() && sum.z > 1.3 * sum.x.max(sum.y) {
            return bump.picture;
        }
        let (strength, heights) = (bump.strength, self.scalar(bump));
        let size = heights.size();
        let height = |at: IVec2| f32::from(heights.pixel(at.rem_euclid(size.as_ivec2()).as_uvec2())[1]) / 255.0;
        self.derive(format!("normals {strength} {heights:p}"), heights.name(), size, |at| {
            let fall = |step: IVec2| (height(at.as_ivec2() - step) - height(at.as_ivec2() + step)) / 2.0;
            let slope = Vec2::new(fall(IVec2::X), fall(IVec2::NEG_Y)) * BUMP_DEPTH * strength * size.x as f32;
            (slope.extend(1.0).normalize_or(Vec3::Z).extend(1.0) * 127.5 + 128.0).to_array().map(|it| it as u8)
        })
    }
}

/// Calls `take` with each option and its arguments, and returns the file's name, which follows them.
fn split_options<'s>(statement: &'s str, mut take: impl FnMut(&str, &[&str])) -> &'s str {
    let first_word = |text: &'s str| text.split_once(char::is_whitespace).map(|(word, rest)| (word, rest.trim_start()));
    let mut rest = statement;
    while let Some((option, mut after)) = first_word(rest) {
        let option = option.to_ascii_lowercase();
        let most = match option.as_str() {
            "-o" | "-s" | "-t" => 3,
            "-mm" => 2,
            "-blendu" | "-blendv" | "-bm" | "-boost" | "-cc" | "-clamp" | "-colorspace" | "-imfchan" | "-texres"
            | "-type" => 1,
            _ => break,
        };
        let mut words = Vec::new();
        while let Some((word, later)) =
            first_word(after).filter(|(word, _)| words.len() < most && (most == 1 || text::number(word).is_ok()))
        {
            words.push(word);
            after = later;
        }
        take(&option, &words);
        rest = after;
    }
    rest
}
