//! Writes meshes as OBJ text that is as short as it can be, since the binary embeds it.

use std::collections::HashMap;

use glam::Vec3;
use skerry::scene::Mesh;

#[derive(Default)]
struct Text {
    lines: String,
    /// For `v`, `vt` and `vn`: the number of each line that has been written.
    numbers: [HashMap<String, usize>; 3],
}

impl Text {
    fn number_of(&mut self, kind: usize, line: String) -> usize {
        let next = self.numbers[kind].len() + 1;
        *self.numbers[kind].entry(line).or_insert_with_key(|line| {
            self.lines += &format!("{line}\n");
            next
        })
    }
}

/// Each mesh comes with its material, which is in a library of the same name.
pub fn text(parts: &[(&Mesh, &str)]) -> String {
    let rounded = |values: &[f32], scale: f32| {
        values.iter().map(|it| format!(" {}", (it * scale).round() / scale + 0.0)).collect::<String>()
    };
    let mut text = Text::default();
    for (mesh, material) in parts {
        text.lines += &format!("mtllib {material}.mtl\nusemtl {material}\n");
        let corners = mesh.vertices.iter().map(|vertex| {
            let (position, color) = (rounded(vertex.position.as_ref(), 1e3), rounded(vertex.color.as_ref(), 1e2));
            let v = text.number_of(0, format!("v{position}{color}"));
            let vt = text.number_of(1, format!("vt{}", rounded(&[vertex.uv.x, 1.0 - vertex.uv.y], 1e4)));
            let vn = text.number_of(2, format!("vn{}", rounded(vertex.normal.as_ref(), 1e2)));
            format!(" {v}/{vt}/{vn}")
        });
        let corners: Vec<_> = corners.collect();
        for face in faces(mesh) {
            text.lines += &format!("f{}\n", face.iter().map(|index| &*corners[*index as usize]).collect::<String>());
        }
    }
    text.lines
}

/// Joins successive triangles into quads, where cutting those as fans gives the same triangles back.
fn faces(mesh: &Mesh) -> Vec<Vec<u32>> {
    let normal = |triangle: [u32; 3]| -> Vec3 {
        let [a, b, c] = triangle.map(|index| mesh.vertices[index as usize].position);
        (b - a).cross(c - a)
    };
    let mut faces: Vec<Vec<u32>> = Vec::new();
    for &next in &mesh.triangles {
        let quad = match (faces.last().map(Vec::as_slice), next) {
            (Some(&[a, b, c]), _) if normal([a, b, c]).dot(normal(next)) <= 0.0 => None,
            (Some(&[a, b, c]), [first, second, d]) if [first, second] == [a, c] => Some([a, b, c, d]),
            (Some(&[c, b, a]), [d, second, third]) if [second, third] == [c, a] => Some([a, d, c, b]),
            _ => None,
        };
        faces.truncate(faces.len() - usize::from(quad.is_some()));
        faces.push(quad.map_or(next.to_vec(), Vec::from));
    }
    faces
}
