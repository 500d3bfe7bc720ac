//! Writes objects as OBJ, with an MTL file and textures beside it.

use std::{
    collections::{HashMap, HashSet},
    fmt::Write,
    fs,
    path::Path,
    sync::Arc,
};

use glam::{Affine3A, DVec3, Vec2, Vec3};

use super::{
    Error,
    mtl::{BLENDED, EXPORTED, SRGB_COLORS},
    save_png, srgb, write_atomically,
};
use crate::scene::{Camera, Material, Mesh, Object, Picture, Scene, Terrain, Vertex};

/// A terrain is written with at most this many squares along a side.
const TERRAIN_CELLS: usize = 512;

/// Writes `objects` with their transforms applied, and beside them an MTL file and PNG textures named after the OBJ.
/// Each file is replaced whole or not at all, and the OBJ last, so that it never names files that are not there.
pub fn save_obj(objects: &[Object], path: impl AsRef<Path>) -> Result<(), Error> {
    let path = path.as_ref();
    if !path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("obj")) {
        return Err(Error::new(path, "an OBJ file's name must end in .obj"));
    }
    let is_drawn = |Object { mesh, .. }: &Object| mesh.triangles.len() + mesh.lines.len() + mesh.points.len() > 0;
    if !objects.iter().any(is_drawn) {
        return Err(Error::new(path, "there is nothing to export"));
    }
    let mut library = Library { stem: stem_for(path), text: [EXPORTED, SRGB_COLORS].concat(), ..Library::default() };
    let (mut obj, mut first_vertex) = (format!("mtllib {}.mtl\n", library.stem), 1);
    let is_colored = |object: &Object| object.mesh.vertices.iter().any(|vertex| vertex.color != Vec3::ONE);
    // Other readers expect every vertex to have a colour if any does.
    let has_colors = objects.iter().any(is_colored);
    for (index, object) in objects.iter().enumerate().filter(|(_, object)| is_drawn(object)) {
        let name = word(object.mesh.name.split('.').next().unwrap_or_default());
        let _ = writeln!(obj, "o {name}_{index}\nusemtl {}", library.name_of(&object.material));
        write_geometry(&mut obj, object, first_vertex, has_colors)
            .ok_or_else(|| Error::new(path, format!("`{name}` is not finite, or uses a vertex it does not have")))?;
        first_vertex += object.mesh.vertices.len();
    }
    for (index, picture) in library.pictures.iter().enumerate() {
        save_png(picture, path.with_file_name(picture_name(&library.stem, index)))?;
    }
    write_atomically(&path.with_file_name(format!("{}.mtl", library.stem)), library.text.as_bytes())?;
    write_atomically(path, obj.as_bytes())
}

/// All that OBJ can hold of a scene: its objects, and its terrain in the first of its materials.
pub fn solids_of(scene: &Scene) -> Vec<Object> {
    let solids = scene.scenery.iter().chain(&scene.actors).filter(|it| !it.mesh.is_backdrop);
    solids.cloned().chain(scene.terrain.as_ref().map(terrain_object)).collect()
}

pub(super) fn terrain_object(Terrain { ground, materials, .. }: &Terrain) -> Object {
    let (cells, first) = ((ground.side() - 1).min(TERRAIN_CELLS) as u32, &materials[0]);
    let mut mesh = Mesh { name: "terrain".into(), ..Mesh::default() };
    mesh.add_sheet(cells, cells, |u, v| {
        let at = ground.corner() + Vec2::new(u, 1.0 - v) * ground.width();
        let normal = Vec3::new(-ground.slope_at(at).x, 1.0, -ground.slope_at(at).y).normalize();
        Vertex::new(Vec3::new(at.x, ground.height_at(at), at.y), normal, at / first.tile)
    });
    let material = Material {
        name: Some("terrain".into()),
        color: first.color.extend(1.0),
        roughness: first.roughness,
        color_map: first.color_map.clone(),
        normal_map: first.normal_map.clone(),
        roughness_map: first.roughness_map.clone(),
        ..Material::default()
    };
    Object::new(Arc::new(mesh), material, Affine3A::IDENTITY)
}

/// A name that cannot be taken for anything else: no space, comment, option, line end or folder.
fn word(name: &str) -> String {
    let is_safe = |at: usize, it: char| it.is_alphanumeric() || (at > 0 && matches!(it, '-' | '.'));
    name.char_indices().map(|(at, it)| if is_safe(at, it) { it } else { '_' }).collect()
}

/// What the other files are named after. A stem that had to change gets a hash of itself, or `a b` and `a_b`
/// would write over each other's; and one that somebody else's library has gets a number.
fn stem_for(path: &Path) -> String {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let hash = stem.bytes().fold(0x811c_9dc5_u32, |hash, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193));
    let stem = if word(&stem) == stem { stem.into() } else { format!("{}-{hash:08x}", word(&stem)) };
    let is_free = |stem: &String| {
        fs::read(path.with_file_name(format!("{stem}.mtl"))).ok().is_none_or(|it| it.starts_with(EXPORTED.as_bytes()))
    };
    let mut stems = [stem.clone()].into_iter().chain((2..).map(|number| format!("{stem}-{number}")));
    stems.find(is_free).expect("the numbers do not end")
}

fn picture_name(stem: &str, index: usize) -> String {
    format!("{stem}-texture-{}.png", index + 1)
}

fn triple(vector: Vec3) -> String {
    format!("{} {} {}", vector.x, vector.y, vector.z)
}

/// In sRGB, with as few digits as give the same value back.
fn encoded(value: f32) -> String {
    let exact = srgb::encode(value.into());
    let mut rounded = [1e7, 1e9].into_iter().map(|scale| (exact * scale).round() / scale);
    rounded.find(|it| srgb::decode(*it) as f32 == value).unwrap_or(exact).to_string()
}

fn write_geometry(text: &mut String, object: &Object, first_vertex: usize, has_colors: bool) -> Option<()> {
    let (mesh, transform) = (object.posed_mesh(), object.transform.as_daffine3());
    // MTL places all of a material's maps alike, so they go where the colour map does.
    let sampling = object.material.extended.as_ref().map(|it| it.color_sampling).unwrap_or_default();
    let [x, y, z] = [0, 1, 2].map(|axis| transform.matrix3.col(axis));
    let is_mirrored = x.dot(y.cross(z)) < 0.0;
    // The inverse transpose but for a factor, which is there even when the object is squashed flat.
    let for_normals = glam::DMat3::from_cols(y.cross(z), z.cross(x), x.cross(y)) * if is_mirrored { -1.0 } else { 1.0 };
    for (index, vertex) in mesh.vertices.iter().enumerate() {
        let uv = sampling
            .transform
            .transform_point2(*mesh.uv1.get(index).filter(|_| sampling.uv_set == 1).unwrap_or(&vertex.uv));
        let offset = transform.transform_vector3(vertex.position.as_dvec3());
        let position = Some(offset + transform.translation).filter(|it| it.is_finite() && uv.is_finite())?;
        // Far from the origin, 32 bits would lose the shape.
        let _ = match (position - position.as_vec3().as_dvec3()).length() <= offset.length() * 1e-6 {
            true => write!(text, "v {}", triple(position.as_vec3())),
            false => write!(text, "v {} {} {}", position.x, position.y, position.z),
        };
        if has_colors {
            let _ = write!(text, " {}", vertex.color.to_array().map(encoded).join(" "));
        }
        let normal = (for_normals * vertex.normal.as_dvec3()).normalize_or(DVec3::Y).as_vec3();
        let _ = writeln!(text, "\nvt {} {}\nvn {}", uv.x, 1.0 - uv.y, triple(normal));
    }
    for &[a, b, c] in &mesh.triangles {
        mesh.vertices.get(a.max(b).max(c) as usize)?;
        let [a, b, c] = if is_mirrored { [c, b, a] } else { [a, b, c] }.map(|index| first_vertex + index as usize);
        let _ = writeln!(text, "f {a}/{a}/{a} {b}/{b}/{b} {c}/{c}/{c}");
    }
    let number = |index: u32| mesh.vertices.get(index as usize).map(|_| first_vertex + index as usize);
    for &[start, end] in &mesh.lines {
        let _ = writeln!(text, "l {} {}", number(start)?, number(end)?);
    }
    for &point in &mesh.points {
        let _ = writeln!(text, "p {}", number(point)?);
    }
    Some(())
}

/// The MTL file as it grows. Equal materials are written once, and unequal ones never share a name.
#[derive(Default)]
struct Library {
    stem: String,
    text: String,
    pictures: Vec<Arc<Picture>>,
    /// By the name that was wanted and the statements.
    names: HashMap<(String, String), String>,
    taken: HashSet<String>,
}

impl Library {
    fn name_of(&mut self, material: &Material) -> String {
        let wanted = word(material.name.as_deref().filter(|name| !name.is_empty()).unwrap_or("material"));
        let key = (wanted.clone(), self.statements(material));
        if !self.names.contains_key(&key) {
            let numbered = (self.names.len() + 1..).map(|number| format!("{wanted}_{number}"));
            let mut candidates = [wanted.clone()].into_iter().chain(numbered);
            let name = candidates.find(|name| self.taken.insert(name.clone())).expect("the numbers do not end");
            let _ = writeln!(self.text, "newmtl {name}\n{}", key.1);
            self.names.insert(key.clone(), name);
        }
        self.names[&key].clone()
    }

    /// The inverse of `mtl/convert.rs`, with Phong terms as well for readers that know no others.
    fn statements(&mut self, material: &Material) -> String {
        let Material { color, roughness, metallic, emission, unlit, .. } = *material;
        let exponent = (2.0 / roughness.max(0.22).powi(4) - 2.0).max(0.0);
        let [diffuse, specular, emission] = [
            color.truncate(),
            Vec3::splat(0.04).lerp(color.truncate(), metallic),
            emission * Camera::default().exposure(),
        ]
        .map(triple);
        let (opacity, model) = (color.w, if unlit { 0 } else { 2 });
        let mut text = format!(
            "Kd {diffuse}\nKs {specular}\nKe {emission}\nNs {exponent}\nd {opacity}\nillum {model}\nPr {roughness}\nPm {metallic}\n"
        );
        let is_packed = material.extended.as_ref().is_some_and(|it| it.metallic_channel == 2);
        let mask = if material.blend { format!("map_d {BLENDED}") } else { "map_d".into() };
        let maps = [
            ("map_Kd", material.color_map.as_ref()),
            (&mask, material.color_map.as_ref().filter(|_| material.cutout || (material.blend && opacity == 1.0))),
            ("norm", material.normal_map.as_ref()),
            ("map_Pr", material.roughness_map.as_ref()),
            (if is_packed { "map_Pm -imfchan b" } else { "map_Pm" }, material.metallic_map.as_ref()),
            ("map_Ke", material.emission_map.as_ref()),
        ];
        for (keyword, picture) in maps.into_iter().filter_map(|(keyword, map)| Some((keyword, map?))) {
            let index = self.pictures.iter().position(|known| Arc::ptr_eq(known, picture)).unwrap_or_else(|| {
                self.pictures.push(picture.clone());
                self.pictures.len() - 1
            });
            let _ = writeln!(text, "{keyword} {}", picture_name(&self.stem, index));
        }
        text
    }
}
