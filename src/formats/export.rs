//! Writes objects as OBJ, with an MTL file and textures beside it.

use std::{fmt::Write, path::Path, sync::Arc};

use glam::Vec3;

use super::{Error, save_png, write_atomically};
use crate::scene::{Camera, Material, Object, Picture};

/// Transforms are applied. The other files are named after the OBJ's stem, made safe by [`word`].
/// The OBJ is written last, so that it never refers to files that are not there.
pub(crate) fn save_obj(objects: &[Object], path: &Path) -> Result<(), Error> {
    let stem = word(&path.file_stem().unwrap_or_default().to_string_lossy());
    let (mut obj, mut mtl, mut pictures) = (format!("mtllib {stem}.mtl\n"), String::new(), Vec::new());
    let mut first_vertex = 1;
    for (index, object) in objects.iter().enumerate() {
        let name = format!("{}_{index}", word(&object.mesh.name));
        let _ = writeln!(obj, "o {name}\nusemtl {name}\n{}", geometry(object, first_vertex));
        let _ = writeln!(mtl, "newmtl {name}\n{}", material(&object.material, &stem, &mut pictures));
        first_vertex += object.mesh.vertices.len();
    }
    for (index, picture) in pictures.iter().enumerate() {
        save_png(picture, path.with_file_name(picture_name(&stem, index)))?;
    }
    write_atomically(&path.with_file_name(format!("{stem}.mtl")), mtl.as_bytes())?;
    write_atomically(path, obj.as_bytes())
}

/// A name that cannot be taken for anything else: no space, comment, line end or folder.
fn word(name: &str) -> String {
    name.chars().map(|it| if it.is_alphanumeric() || it == '-' { it } else { '_' }).collect()
}

fn picture_name(stem: &str, index: usize) -> String {
    format!("{stem}-{index}.png")
}

fn triple(vector: Vec3) -> String {
    format!("{} {} {}", vector.x, vector.y, vector.z)
}

fn geometry(Object { mesh, transform, .. }: &Object, first_vertex: usize) -> String {
    let (mut text, for_normals) = (String::new(), transform.matrix3.inverse().transpose());
    for vertex in &mesh.vertices {
        let (position, normal) =
            (transform.transform_point3(vertex.position), (for_normals * vertex.normal).normalize_or(Vec3::Y));
        let _ = writeln!(
            text,
            "v {} {}\nvt {} {}\nvn {}",
            triple(position),
            triple(vertex.color),
            vertex.uv.x,
            1.0 - vertex.uv.y,
            triple(normal)
        );
    }
    let is_mirrored = transform.matrix3.determinant() < 0.0;
    for &[a, b, c] in &mesh.triangles {
        let corners = if is_mirrored { [c, b, a] } else { [a, b, c] };
        let _ =
            writeln!(text, "f{}", corners.map(|index| format!(" {0}/{0}/{0}", first_vertex + index as usize)).concat());
    }
    text
}

/// The inverse of what `mtl.rs` reads. Adds the material's maps to `pictures`.
fn material(material: &Material, stem: &str, pictures: &mut Vec<Arc<Picture>>) -> String {
    let Material { color, roughness, metallic, emission, .. } = *material;
    let (exponent, emission) =
        ((2.0 / roughness.max(0.22).powi(4) - 2.0).max(0.0), emission * Camera::default().exposure());
    let mut text = format!(
        "Kd {}\nd {}\nNs {exponent}\nPr {roughness}\nPm {metallic}\nKe {}\n",
        triple(color.truncate()),
        color.w,
        triple(emission)
    );
    let maps = [
        ("map_Kd", &material.color_map),
        ("norm", &material.normal_map),
        ("map_Pr", &material.roughness_map),
        ("map_Ke", &material.emission_map),
    ];
    for (keyword, picture) in maps.into_iter().filter_map(|(keyword, map)| Some((keyword, map.as_ref()?))) {
        let index = pictures.iter().position(|known| Arc::ptr_eq(known, picture)).unwrap_or_else(|| {
            pictures.push(picture.clone());
            pictures.len() - 1
        });
        let _ = writeln!(text, "{keyword} {}", picture_name(stem, index));
    }
    text
}

#[test]
fn an_export_reads_back_posed_with_its_material_whatever_it_is_called() {
    use glam::{Affine3A, Quat, UVec2, Vec4};
    let mesh = crate::scene::Mesh { name: "a # b\nf 1 2".into(), ..crate::scene::Shape::Cube.mesh() };
    let color_map = Picture::new("../dot", UVec2::ONE, vec![[1, 2, 3, 4]]).map(Arc::new);
    let material = Material {
        color: Vec4::new(0.1, 0.2, 0.3, 0.4),
        roughness: 0.7,
        metallic: 1.0,
        color_map,
        ..Material::default()
    };
    let pose = Affine3A::from_scale_rotation_translation(
        Vec3::new(-2.0, 3.0, 1.0),
        Quat::from_rotation_x(0.4),
        Vec3::new(5.0, 6.0, 7.0),
    );
    let folder = tempfile::tempdir().unwrap();
    save_obj(&[Object::new(Arc::new(mesh), material, pose)], &folder.path().join("my #1 plane.obj")).unwrap();

    let [Object { mesh, material, .. }] = &super::load_obj(folder.path().join("my #1 plane.obj")).unwrap()[..] else {
        panic!()
    };
    assert_eq!((material.color, material.roughness, material.metallic), (Vec4::new(0.1, 0.2, 0.3, 0.4), 0.7, 1.0));
    assert_eq!(material.color_map.as_ref().unwrap().pixels(), [[1, 2, 3, 4]]);
    let mut volume = 0.0;
    for [a, b, c] in mesh.triangles.iter().map(|triangle| triangle.map(|index| mesh.vertices[index as usize])) {
        volume += a.position.dot(b.position.cross(c.position)) / 6.0;
        assert!((b.position - a.position).cross(c.position - a.position).normalize().abs_diff_eq(a.normal, 1e-4));
    }
    assert!((volume - 6.0).abs() < 1e-3 && mesh.bounds().unwrap().center().abs_diff_eq(Vec3::new(5.0, 6.0, 7.0), 1e-4));
}
