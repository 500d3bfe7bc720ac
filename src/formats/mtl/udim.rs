//! UDIM: a picture for each unit square of texture space, numbered from 1001, ten to a row.

use glam::{UVec2, Vec2};

use crate::scene::Mesh;

/// How a material's maps name their tiles.
#[derive(Clone, Copy, PartialEq, PartialOrd, Eq, Ord)]
pub(in crate::formats) enum Tiling {
    /// By the first tile's own name, which may as well be a plain picture's.
    Numbered,
    /// By a token that stands for the number.
    Token,
}

impl Tiling {
    pub(super) fn of(statement: &str) -> Option<Self> {
        let has_token = with_token(statement, UVec2::ZERO).is_some();
        has_token.then_some(Self::Token).or(with_number(statement, UVec2::ZERO).map(|_| Self::Numbered))
    }

    /// The tile of each triangle, unless the mesh is evidently not laid out in tiles.
    pub fn tiles(self, mesh: &Mesh) -> Option<Vec<[u32; 2]>> {
        let tile = |triangle: &[u32; 3]| {
            let [a, b, c] = triangle.map(|index| mesh.vertices[index as usize].uv).map(|uv| uv.with_y(1.0 - uv.y));
            let tile = ((a + b + c) / 3.0).floor().clamp(Vec2::ZERO, Vec2::new(9.0, 99.0));
            let is_inside = [a, b, c].iter().all(|corner| corner.abs_diff_eq(tile + 0.5, 0.51));
            (is_inside || self == Self::Token).then(|| tile.as_uvec2().into())
        };
        mesh.triangles.iter().map(tile).collect()
    }
}

fn number(tile: UVec2) -> String {
    (1001 + tile.x + 10 * tile.y).to_string()
}

/// With the tile in place of the token, if there is one: Mari's, Houdini's, Mudbox's or ZBrush's.
pub(super) fn with_token(name: &str, tile: UVec2) -> Option<String> {
    let tokens = [
        ("<udim>", number(tile)),
        ("%(udim)d", number(tile)),
        ("{udim}", number(tile)),
        ("<uvtile>", format!("u{}_v{}", tile.x + 1, tile.y + 1)),
        ("u<u>_v<v>", {
            let first = u32::from(name.contains("<U>"));
            format!("u{}_v{}", tile.x + first, tile.y + first)
        }),
    ];
    let lower = name.to_ascii_lowercase();
    tokens
        .iter()
        .find_map(|(token, it)| lower.rfind(token).map(|at| [&name[..at], it, &name[at + token.len()..]].concat()))
}

/// With the tile in place of a 1001 that stands before the extension.
pub(super) fn with_number(name: &str, tile: UVec2) -> Option<String> {
    let (before, after) = name.rsplit_once("1001.").filter(|(before, _)| before.ends_with(['.', '_', '-']))?;
    Some(format!("{before}{}.{after}", number(tile)))
}
