//! What `render` makes of a lone model, with no flag but those that it needs.

use std::{
    f32::consts::{PI, TAU},
    fs,
    path::Path,
};

use image::RgbImage;
use skerry::glam::Vec3;
use tempfile::tempdir;

use crate::{intake::grid, support::*};

const SIDE: u32 = 64;

fn draw(model: &Path, flags: &str) -> RgbImage {
    let folder = tempdir().unwrap();
    let size = if flags.contains("--size") { String::new() } else { format!("--size {SIDE}x{SIDE}") };
    let mut command = skerry(folder.path(), &format!("render --out a.png --quality low {size} {flags}"));
    let (status, _, error) = outcome(command.arg(model).output().unwrap());
    assert_eq!(status, Some(0), "{error}");
    image::open(folder.path().join("a.png")).unwrap().into_rgb8()
}

fn case(name: &str, flags: &str) -> RgbImage {
    draw(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/picture-cases").join(name).join("model.obj"), flags)
}

fn written(obj: &str, statements: &str, flags: &str) -> RgbImage {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("m.obj"), format!("mtllib m.mtl\nusemtl a\n{obj}")).unwrap();
    fs::write(folder.path().join("m.mtl"), format!("newmtl a\n{statements}")).unwrap();
    draw(&folder.path().join("m.obj"), flags)
}

fn ball() -> String {
    grid(20, |u, v| Vec3::new((u * TAU).sin() * (v * PI).sin(), -(v * PI).cos(), (u * TAU).cos() * (v * PI).sin()))
}

/// Which of red, green and blue far outweighs the others.
fn hue(pixel: [u8; 3]) -> Option<usize> {
    (0..3).find(|at| pixel[*at] > 100 && (1..3).all(|step| pixel[(at + step) % 3] < pixel[*at] / 2))
}

fn share(picture: &RgbImage, channel: usize) -> f32 {
    picture.pixels().filter(|it| hue(it.0) == Some(channel)).count() as f32 / (SIDE * SIDE) as f32
}

/// At this place in a picture 256 across.
fn at(picture: &RgbImage, x: u32, y: u32) -> [u8; 3] {
    picture.get_pixel(x * SIDE / 256, y * SIDE / 256).0
}

#[test]
fn cubes_have_the_colour_that_their_makers_meant() {
    for (name, channel) in [("d-zero", 0), ("same-name-texture", 0), ("texture-format-a", 0), ("texture-format-c", 2)] {
        assert_eq!(hue(at(&case(name, ""), 128, 128)), Some(channel), "{name}");
    }
}

#[test]
fn of_twin_faces_the_one_that_faces_the_eye_wins() {
    let picture = case("twin-faces", "");
    assert!(share(&picture, 0) > 0.25 && share(&picture, 2) == 0.0);
}

#[test]
fn a_leaf_is_seen_without_its_card() {
    let picture = case("diffuse-alpha", "");
    assert!(at(&picture, 75, 75).iter().all(|it| *it > 90) && share(&picture, 1) > 0.03);
}

#[test]
fn a_colour_is_the_same_in_vertices_and_in_a_texture_and_tiles_differ() {
    let [browns, tiles] = ["vertex-srgb", "udim"].map(|name| case(name, ""));
    assert!(at(&browns, 55, 130).iter().zip(at(&browns, 150, 145)).all(|(one, other)| one.abs_diff(other) <= 12));
    assert_eq!([at(&tiles, 55, 130), at(&tiles, 150, 145)].map(hue), [Some(0), Some(1)]);
}

#[test]
fn pixel_art_is_crisp_when_asked() {
    let picture = case("pixel-art", "--filter nearest --size 192x192");
    let face = (40..110).flat_map(|x| (70..140).map(move |y| (x, y)));
    assert!(face.filter(|(x, y)| (70..170).contains(&picture.get_pixel(*x, *y)[1])).count() < 70 * 70 / 4);
}

#[test]
fn a_ball_fills_the_picture_though_a_triangle_has_strayed() {
    let picture =
        written(&(ball() + "v 400 -50 0\nv 400.01 -50 0\nv 400 -50.01 0\nf -1 -2 -3"), "Kd 0.8 0.03 0.03", "");
    assert!(share(&picture, 0) > 0.5);
}

#[test]
fn a_point_cloud_is_seen_in_its_colours() {
    let points = ball()
        .lines()
        .filter(|line| line.starts_with('v'))
        .map(|line| format!("{line} 200 40 30\n"))
        .collect::<String>();
    assert!(share(&written(&points, "", ""), 0) > 0.04);
}

#[test]
fn a_terrain_lies_flat_with_z_up() {
    let hill = grid(8, |u, v| Vec3::new(u * 90.0, v * 90.0, 200.0 + 200.0 * u * v * (1.0 - u) * (1.0 - v)));
    assert!(at(&written(&hill, "", "--up z --show normal"), 128, 140)[1] > 200);
}

#[test]
fn white_black_and_metal_balls_show_their_form_and_stand_out() {
    for (statements, means) in [("Kd 1", 170..245), ("Kd 0.01\nPr 0.35", 10..70), ("Kd 0.9\nPm 1\nPr 0.2", 110..220)] {
        let picture = written(&ball(), statements, "");
        let inside = picture.enumerate_pixels().filter(|(x, y, _)| x.abs_diff(32).pow(2) + y.abs_diff(32).pow(2) < 700);
        let mut greens: Vec<_> = inside.map(|(_, _, pixel)| usize::from(pixel[1])).collect();
        greens.sort_unstable();
        let [dark, bright] = [5, 95].map(|percent| greens[greens.len() * percent / 100]);
        let mean = greens.iter().sum::<usize>() / greens.len();
        assert!(means.contains(&mean) && bright - dark > 40 && bright < 254, "{statements}: {dark} {mean} {bright}");
    }
}

#[test]
fn a_box_that_is_open_at_the_back_is_seen_from_there() {
    let corners: String = (0..8).map(|it| format!("v {} {} {}\n", it & 1, it >> 1 & 1, it >> 2)).collect();
    let walls = "f 1 2 6 5\nf 3 7 8 4\nf 1 5 7 3\nf 2 4 8 6\nf 5 6 8 7\n";
    let card = "usemtl b\nv 0.3 0.3 0.9\nv 0.7 0.3 0.9\nv 0.7 0.7 0.9\nv 0.3 0.7 0.9\nf -1 -2 -3 -4";
    let picture = written(&[&corners, walls, card].concat(), "Kd 0.7\nnewmtl b\nKd 0.8 0.02 0.02", "");
    assert_eq!(hue(at(&picture, 128, 128)), Some(0));
}
