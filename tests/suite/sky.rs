//! The sun, the moon and the stars; skyboxes; and the light that comes from them.

use skerry::{
    glam::{UVec2, Vec3, Vec4},
    scene::{Background, Panorama, Picture, Scene, Shape, Skybox, Sun},
};

use crate::support::{
    assert_matches, bare_scene, encode, floor, linear_at, matte, painted, pixels, ray, render, solid, with_renderer,
};

const SIZE: UVec2 = UVec2::splat(128);

fn from_direction(toward: Vec3) -> Sun {
    Sun::default().with_direction(-toward)
}

fn under_sky(target: Vec3, to_sun: Vec3) -> Scene {
    let mut scene = bare_scene(Vec3::Y, Vec3::Y + target);
    scene.environment.background = Background::Sky;
    scene.environment.ambient = None;
    scene.sun = Some(from_direction(to_sun));
    scene
}

/// The mean direction of the pixels that are brighter than `level`.
fn bright_spot(scene: &Scene, picture: &Picture, level: f32) -> Vec3 {
    pixels(picture)
        .filter(|(_, color)| color.x > level)
        .map(|(pixel, _)| ray(&scene.camera, SIZE, pixel))
        .sum::<Vec3>()
        .normalize()
}

#[test]
fn the_sun_stands_where_its_light_comes_from_and_reddens_as_it_sinks() {
    with_renderer(|renderer| {
        let [high, low] = [0.8, 0.04].map(|rise| {
            let to_sun = Vec3::new(0.1, rise, -1.0).normalize();
            let mut scene = under_sky(Vec3::new(0.0, rise, -1.0), to_sun);
            scene.camera = scene.camera.with_fov(20.0).with_ev100(21.5);
            let picture = renderer.render(&scene, SIZE).unwrap();
            let brightest = pixels(&picture).max_by(|one, other| one.1.x.total_cmp(&other.1.x)).unwrap();
            assert!(bright_spot(&scene, &picture, brightest.1.x * 0.7).distance(to_sun) < 0.002);
            linear_at(&picture, brightest.0)
        });
        assert!(high.z > 0.8 * high.x && low.z < 0.1 * low.x && low.x < 0.6 * high.x, "{high} and {low}");
    });
}

#[test]
fn at_night_the_moon_takes_over_and_the_stars_come_out() {
    let to_moon = Vec3::new(-0.2, 0.7, -1.0).normalize();
    let mut scene = under_sky(Vec3::new(0.0, 0.7, -1.0), -to_moon);
    scene.moon = Some(from_direction(to_moon));
    with_renderer(|renderer| {
        scene.camera.fov = 25.0;
        let night = renderer.render(&scene, SIZE).unwrap();
        assert!(bright_spot(&scene, &night, 250.0).distance(to_moon) < 0.005);
        let stands_out = |(pixel, color): &(UVec2, Vec3)| {
            pixel.x > 64 && color.y > encode(linear_at(&night, pixel - UVec2::X * 2)).y + 12.0
        };
        assert!((5..200).contains(&pixels(&night).filter(stands_out).count()));

        // Lambert's law, less what the air takes.
        scene.camera.target = Vec3::Z * 0.1;
        scene.environment.ambient = Some(0.0);
        scene.scenery = [floor(matte(Vec4::ONE))].into();
        let lit = linear_at(&renderer.render(&scene, SIZE).unwrap(), SIZE / 2).x;
        let expected = 50_000.0 * scene.camera.exposure() * to_moon.y / std::f32::consts::PI;
        assert!((0.88..1.0).contains(&(lit / expected)), "{lit}, not {expected}");
    });
}

/// A colour for each direction, which no turn or mirroring leaves as it is.
fn compass(direction: Vec3) -> Vec3 {
    direction.normalize() * 0.45 + 0.5
}

fn compass_panoramas() -> [Panorama; 2] {
    let bytes = |direction: Vec3| encode(compass(direction)).round().to_array().map(|it| it as u8);
    let face = |[ahead, up]: [Vec3; 2]| {
        painted(UVec2::splat(64), |at| {
            let offset = (at.as_vec2() + 0.5) / 32.0 - 1.0;
            bytes(ahead + ahead.cross(up) * offset.x - up * offset.y)
        })
    };
    let (x, y, z) = (Vec3::X, Vec3::Y, Vec3::Z);
    let globe = painted(UVec2::new(256, 128), |at| {
        let angles = (at.as_vec2() + 0.5) / 128.0 * std::f32::consts::PI;
        bytes((-x * angles.x.sin() + z * angles.x.cos()) * angles.y.sin() + y * angles.y.cos())
    });
    [Panorama::Cube([[x, y], [-x, y], [y, z], [-y, -z], [-z, y], [z, y]].map(face)), Panorama::Equirectangular(globe)]
}

#[test]
fn a_skybox_of_either_kind_shows_each_direction_and_lights_and_is_mirrored_by_the_scene() {
    with_renderer(|renderer| {
        for panorama in compass_panoramas() {
            let mut scene = bare_scene(Vec3::ZERO, Vec3::X);
            scene.environment.background = Background::Skybox(Skybox::new(panorama));
            scene.environment.ambient = None;
            for target in [Vec3::ONE, Vec3::NEG_ONE] {
                scene.camera = scene.camera.with_target(target).with_fov(110.0);
                assert_matches(&renderer.render(&scene, SIZE).unwrap(), 3.0, |pixel| {
                    Some(compass(ray(&scene.camera, SIZE, pixel)))
                });
            }

            // Over a hemisphere, the cosine-weighted mean of a direction is two thirds of the normal.
            scene.camera = scene.camera.with_eye(Vec3::new(1.0, 2.0, 1.0)).with_target(Vec3::ZERO).with_fov(30.0);
            scene.scenery = [solid(Shape::Plane, matte(Vec4::ONE), Vec3::splat(20.0), Vec3::ZERO)].into();
            assert_matches(&renderer.render(&scene, SIZE).unwrap(), 4.0, |_| Some(Vec3::new(0.5, 0.8, 0.5) * 0.98));

            let mirror = matte(Vec4::ONE).with_roughness(0.0).with_metallic(1.0);
            scene.scenery = [floor(mirror)].into();
            let mirrored = |pixel| Some(compass(ray(&scene.camera, SIZE, pixel).reflect(Vec3::Y)));
            assert_matches(&renderer.render(&scene, SIZE).unwrap(), 10.0, mirrored);
        }
    });
}

#[test]
fn shade_under_the_sky_is_as_bright_as_the_sky_that_it_sees() {
    let mut scene = under_sky(Vec3::new(0.0, 1.0, -1e-3), Vec3::new(1.0, 0.6, 0.2));
    scene.camera.fov = 160.0;
    let sky = render(&scene, SIZE);
    // A pixel's solid angle goes with the cube of the cosine, and its light with one more.
    let weighted =
        pixels(&sky).map(|(pixel, _)| linear_at(&sky, pixel).extend(1.0) * ray(&scene.camera, SIZE, pixel).y.powi(4));
    let mean: Vec4 = weighted.sum();

    // The wall shades the floor, and hides no ambient light while GTAO and GI are off.
    scene.overrides.global_illumination = Some(false);
    let wall = solid(Shape::Cube, matte(Vec4::ONE), Vec3::new(1.0, 40.0, 40.0), Vec3::X * 10.0);
    scene.camera.target = Vec3::Z * 0.1;
    scene.camera.fov = 20.0;
    scene.scenery = [floor(matte(Vec4::ONE)), wall].into();
    let ratio = linear_at(&render(&scene, SIZE), SIZE / 2) / (mean.truncate() / mean.w);
    // The sunlit ground adds a little, most of all to red, of which the sky has least.
    assert!((1.0..1.2).contains(&ratio.z) && (ratio.z..1.6).contains(&ratio.x), "{ratio}");
}

#[test]
fn an_hdr_skybox_keeps_its_light_beyond_white() {
    let folder = tempfile::tempdir().unwrap();
    let above = |_, y| image::Rgb(if y < 16 { [8.0_f32, 4.0, 2.0] } else { [0.0; 3] });
    image::ImageBuffer::from_fn(64, 32, above).save(folder.path().join("sky.hdr")).unwrap();
    std::fs::write(folder.path().join("s.toml"), "version = 1\nenvironment.skybox = 'sky.hdr'").unwrap();
    let mut scene = bare_scene(Vec3::new(0.0, 5.0, 1.0), Vec3::ZERO);
    scene.environment = skerry::formats::load_scene(folder.path().join("s.toml")).unwrap().environment;
    // Metal has no sheen of its own to add to its colour.
    let dark_mirror = matte(Vec3::splat(0.1).extend(1.0)).with_roughness(0.0).with_metallic(1.0);
    scene.camera.fov = 20.0;
    scene.scenery = [floor(dark_mirror)].into();
    assert_matches(&render(&scene, SIZE), 6.0, |_| Some(Vec3::new(0.8, 0.4, 0.2)));
}
