//! The sky, water and terrain tables of a scene file.

use std::path::Path;

use image::{ImageBuffer, Luma, Rgb};
use skerry::{
    formats::{Error, load_scene},
    glam::{UVec2, Vec2, Vec3},
    scene::{Background, Panorama, Scene},
};

use crate::support::with_renderer;

fn load(folder: &Path, tables: &str) -> Result<Scene, Error> {
    ImageBuffer::from_pixel(4, 2, Rgb([200_u8, 0, 0])).save(folder.join("map.png")).unwrap();
    std::fs::write(folder.join("scene.toml"), format!("version = 1\n{tables}")).unwrap();
    load_scene(folder.join("scene.toml"))
}

#[test]
fn height_maps_of_8_and_16_bits_and_of_any_shape_give_their_heights() {
    let folder = tempfile::tempdir().unwrap();
    let share = |x: u32, y: u32, rows: u32| 0.5 + 0.06 * x as f32 / 64.0 - 0.4 * (y as f32 / (rows - 1) as f32).powi(2);
    let path = |name| folder.path().join(name);
    ImageBuffer::from_fn(65, 65, |x, y| Luma([(share(x, y, 65) * 65_535.0).round() as u16]))
        .save(path("16.png"))
        .unwrap();
    ImageBuffer::from_fn(65, 65, |x, y| Luma([(share(x, y, 65) * 255.0).round() as u8])).save(path("8.png")).unwrap();
    ImageBuffer::from_fn(65, 33, |x, y| Rgb([(share(x, y, 33) * 255.0).round() as u8; 3]))
        .save(path("wide.png"))
        .unwrap();
    for (name, tolerance) in [("16.png", 0.001), ("8.png", 50.0 / 255.0), ("wide.png", 50.0 / 255.0)] {
        let tables = format!("[terrain]\nheight_map = '{name}'\nposition = [10, -5, 20]\nsize = 128\nheight = 50");
        let ground = load(folder.path(), &tables).unwrap().terrain.unwrap().ground;
        let height = |x: u32, y: u32| ground.height_at(Vec2::new(-54.0, -44.0) + UVec2::new(x, y).as_vec2() * 2.0);
        for (x, y) in (0..65 * 65).map(|index| (index % 65, index / 65)) {
            assert!((height(x, y) - (50.0 * share(x, y, 65) - 5.0)).abs() < tolerance, "{name} at {x}, {y}");
        }
        // As stored, eight bits would rise in steps of 0.2 m with level treads between.
        assert!((8..56).all(|x| (0.02..0.08).contains(&(height(x + 1, 20) - height(x, 20)))), "{name} is terraced");
    }
}

#[test]
fn every_outdoor_key_is_read() {
    let folder = tempfile::tempdir().unwrap();
    let scene = load(folder.path(), "
        environment = { haze = 0.5 }
        moon = { direction = [0, -1, 0], lux = 7 }
        fog = { density = 0.25, level = -2, height = 9 }
        clouds = { cover = 0.5, base = 100, thickness = 200, cirrus = 0, wind = [1, 2], seed = 3 }
        render = { antialiasing = 'taa', ambient_occlusion = true, reflections = false }
        [[water]]
        position = [10, 2, 20]
        size = [4, 6]
        wave_height = 0.25
        wavelength = 3
        direction = [0, 1]
        ripples = 0.5
        foam = 0
        color = [0, 0.5, 0]
        tint = [1, 0.5, 1]
        clarity = 2
        [terrain]
        blend_map = 'map.png'
        sand = { color = [1, 0, 0], map = 'map.png' }
        grass = { map = 'map.png', height = 1, color = [0, 1, 0], dry_color = [1, 1, 0], flowers = 0.5 }
        material = [{ color = [0, 0, 1], roughness = 0.5, tile = 8 }, { texture = 'map.png', normal_map = 'map.png', roughness_map = 'map.png' }]
    ").unwrap();
    let (environment, water, terrain) = (&scene.environment, scene.waters[0], scene.terrain.as_ref().unwrap());
    let (fog, clouds, grass) = (environment.fog.unwrap(), environment.clouds.unwrap(), terrain.grass.as_ref().unwrap());
    assert_eq!(
        [environment.haze, scene.moon.unwrap().lux, fog.density, fog.level, fog.height],
        [0.5, 7.0, 0.25, -2.0, 9.0]
    );
    assert_eq!(
        [clouds.cover, clouds.base, clouds.thickness, clouds.cirrus, clouds.wind.y],
        [0.5, 100.0, 200.0, 0.0, 2.0]
    );
    assert_eq!((clouds.seed, clouds.shadows), (3, true));
    assert_eq!((scene.overrides.ambient_occlusion, scene.overrides.reflections), (Some(true), Some(false)));
    assert_eq!((water.area, water.direction), (Some([Vec2::new(8.0, 17.0), Vec2::new(12.0, 23.0)]), Vec2::Y));
    assert_eq!(
        [water.level, water.wave_height, water.wavelength, water.ripples, water.foam, water.clarity],
        [2.0, 0.25, 3.0, 0.5, 0.0, 2.0]
    );
    assert_eq!(
        [water.color.y, water.tint.y, grass.height, grass.color.y, grass.dry_color.x, grass.flowers],
        [0.5, 0.5, 1.0, 1.0, 1.0, 0.5]
    );
    let ([plain, mapped, ..], sand) = (&*terrain.materials, terrain.sand.as_ref().unwrap());
    assert_eq!(
        (plain.color, plain.roughness, plain.tile, mapped.color, mapped.roughness),
        (Vec3::Z, 0.5, 8.0, Vec3::ONE, 1.0)
    );
    let maps =
        [&terrain.blend_map, &sand.map, &grass.map, &mapped.color_map, &mapped.normal_map, &mapped.roughness_map];
    assert!(maps.iter().all(|map| map.is_some()) && sand.color == Vec3::X);

    for (names, is_cube) in [("'map.png'", false), (&format!("{:?}", ["map.png"; 6]), true)] {
        let scene = load(folder.path(), &format!("[environment]\nskybox = {names}\nskybox_luminance = 5")).unwrap();
        let Background::Skybox(skybox) = scene.environment.background else { panic!("no skybox") };
        assert!(matches!(*skybox.panorama, Panorama::Cube(_)) == is_cube && skybox.luminance == Some(5.0));
        assert!(scene.sun.is_none() && scene.environment.clouds.is_none());
    }
}

#[test]
fn outdoor_mistakes_are_named_with_their_line() {
    let folder = tempfile::tempdir().unwrap();
    for (tables, line, problem) in [
        ("[environment]\nskybox = ['map.png', 'map.png']", 3, "1 picture or 6, not 2"),
        ("[environment]\nskybox = 7", 3, "a picture's name"),
        ("[environment]\nbackground = [0, 0, 0]\nskybox = 'map.png'", 4, "not both"),
        ("[terrain]\nheight_map = 'hills.png'", 3, "hills.png: cannot be read"),
        ("[terrain]\nheight_map = 'scene.toml'", 3, "is not a PNG"),
        (&"[[terrain.material]]\n".repeat(5), 6, "4 materials"),
        (&"[[water]]\n".repeat(5), 6, "4 bodies of water"),
        ("[[water]]\nsize = [1, 2, 3]", 3, "expected 2 numbers"),
        ("[clouds]\ncoverage = 1", 3, "nearest known key is `cover`"),
        ("[fog]\ndensity = -1", 3, "a density from 0"),
    ] {
        let message = load(folder.path(), tables).unwrap_err().to_string();
        assert!(message.contains(&format!("scene.toml:{line}")) && message.contains(problem), "{message}");
    }
}

#[test]
fn an_effect_has_passes_only_in_a_scene_that_uses_it() {
    let folder = tempfile::tempdir().unwrap();
    let plain = "render = { antialiasing = 'none', ambient_occlusion = false, bloom = false }\n";
    with_renderer(|renderer| {
        let mut passes = |tables: &str| {
            let scene = load(folder.path(), tables).unwrap();
            (0..2).for_each(|_| drop(renderer.render_next(&scene, UVec2::splat(32)).unwrap()));
            let report = serde_json::to_value(renderer.report().unwrap()).unwrap();
            report["passes"]
                .as_array()
                .unwrap()
                .iter()
                .filter_map(|pass| pass["name"].as_str())
                .collect::<Vec<_>>()
                .join(" ")
        };
        let flat = format!("{plain}environment = {{ background = [0, 0, 0] }}\n");
        assert_eq!(
            passes(&flat),
            "cull.clear cull.chunks cull.members cull.sort gbuffer.objects lighting sky composite.tonemap picture.read_back"
        );
        for (tables, present, absent) in [
            (format!("{flat}[[water]]"), "water.0", "terrain"),
            (format!("{flat}[terrain]"), "gbuffer.terrain", "sand"),
            (format!("{flat}[terrain.grass]"), "gbuffer.grass", "water"),
            (format!("{plain}[clouds]\ncover = 0\ncirrus = 0"), "sky.view_lut", "clouds"),
            (String::new(), "clouds.trace", "shadow.clouds"),
        ] {
            let passes = passes(&tables);
            assert!(passes.contains(present) && !passes.contains(absent), "{tables}: {passes}");
        }
    });
}
