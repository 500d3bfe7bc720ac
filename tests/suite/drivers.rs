//! Drivers other than the usual one: AMD's compiler, SwiftShader and the Khronos mock; and a device short of memory.

use std::{fs, path::PathBuf};

use skerry::{
    formats,
    glam::{UVec2, Vec2},
    scene::Picture,
};
use tempfile::tempdir;

use crate::support::*;

/// The folder that `scripts/setup.sh` unpacks SwiftShader and the mock driver into.
fn beside_the_layer(name: &str) -> PathBuf {
    PathBuf::from(std::env::var_os("VK_LAYER_PATH").expect("scripts/test sets it"))
        .join("../usr/lib/chromium")
        .join(name)
}

fn nothing_spills_on(family: &str) {
    let (folder, manifest) =
        (tempdir().unwrap(), format!("/usr/share/vulkan/icd.d/radeon_icd.{}.json", std::env::consts::ARCH));
    let mut command = skerry(folder.path(), "shaders --deny-spills --json s.json");
    let (status, table, error) =
        outcome(command.env("RADV_FORCE_FAMILY", family).env("VK_ICD_FILENAMES", manifest).output().unwrap());
    assert!(status == Some(0) && error.is_empty() && table.contains("lighting/deferred.frag"), "{error}{table}");
    let report = read_json(folder.path().join("s.json"));
    assert!(report["device"].as_str().unwrap().contains(&family.to_uppercase()));
    let pipelines = report["pipelines"].as_array().unwrap();
    assert!(pipelines.len() > 200, "{}", pipelines.len());
    for (pipeline, stage) in
        pipelines.iter().flat_map(|it| it["stages"].as_array().unwrap().iter().map(move |stage| (it, stage)))
    {
        let figure = |name: &str| stage["statistics"][name].as_f64().unwrap();
        assert!(figure("VGPRs") > 0.0 && figure("Scratch size") == 0.0, "{}: {stage}", pipeline["name"]);
    }
}

#[test]
fn nothing_spills_on_navi21() {
    nothing_spills_on("navi21");
}

#[test]
fn nothing_spills_on_polaris10() {
    nothing_spills_on("polaris10");
}

#[test]
fn a_driver_with_no_statistics_compiles_a_scene_but_cannot_vouch_for_it() {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("s.toml"), "version = 1\n[[object]]\nshape = 'cube'").unwrap();
    let args = "shaders s.toml --quality low --device llvmpipe --validate";
    assert!(succeed(folder.path(), args).contains("pipelines compiled for llvmpipe"));
    let (status, _, error) = outcome(skerry(folder.path(), args).arg("--deny-spills").output().unwrap());
    assert!(status == Some(1) && error.contains("does not report spills"), "{error}");
}

#[test]
fn the_mock_driver_is_not_called_usable() {
    let folder = tempdir().unwrap();
    let driver =
        serde_json::json!({ "library_path": beside_the_layer("libVkICD_mock_icd.so"), "api_version": "1.3.0" });
    let manifest = folder.path().join("mock.json");
    fs::write(&manifest, serde_json::json!({ "file_format_version": "1.0.0", "ICD": driver }).to_string()).unwrap();
    let run = |args| outcome(skerry(folder.path(), args).env("VK_ICD_FILENAMES", &manifest).output().unwrap());
    let (list, (status, _, error)) = (run("devices").1, run("render --shot wreck --out a.png"));
    assert!(list.contains("cannot be used") && list.contains("maxPerStageDescriptorStorageBuffers is 4"), "{list}");
    assert!(status == Some(1) && error.contains("cannot be used"), "{error}");
}

/// Stripes seen at a grazing angle, against the same view drawn six times as large and averaged.
#[test]
fn anisotropic_filtering_brings_objects_and_terrain_closer_to_a_supersampled_picture() {
    const SIZE: UVec2 = UVec2::new(96, 48);
    let folder = tempdir().unwrap();
    let checks = painted(UVec2::splat(256), |at| [if (at.x / 16 + at.y / 128) % 2 == 0 { 250 } else { 20 }; 3]);
    formats::save_png(&checks, folder.path().join("checks.png")).unwrap();
    let grounds = [
        "[[object]]\nshape = 'plane'\nscale = [8, 1, 30]\ntexture = 'checks.png'",
        "[terrain]\n[[terrain.material]]\ntexture = 'checks.png'\ntile = 8\ncolor = [1, 1, 1]",
    ];
    for ground in grounds {
        let camera = "camera = { eye = [0, 1, 14], target = [0, 0, 0], fov = 6 }";
        fs::write(folder.path().join("s.toml"), format!("version = 1\n{camera}\n{ground}")).unwrap();
        let draw = |size: UVec2, faults: &str| -> Picture {
            let args = format!(
                "render s.toml --quality high --show albedo --validate --out a.png --size {}x{} {faults}",
                size.x, size.y
            );
            let mut command = skerry(folder.path(), &args);
            let (status, _, error) =
                outcome(command.env("VK_ICD_FILENAMES", beside_the_layer("vk_swiftshader_icd.json")).output().unwrap());
            assert_eq!(status, Some(0), "{error}");
            Picture::clone(&formats::load_picture(folder.path().join("a.png")).unwrap())
        };
        let large = draw(SIZE * 6, "");
        let [plain, anisotropic] = ["", "--faults anisotropy"].map(|faults| {
            let picture = draw(SIZE, faults);
            let mean = |at: UVec2| {
                (0..36).map(|it| linear_at(&large, at * 6 + UVec2::new(it % 6, it / 6)).x).sum::<f32>() / 36.0
            };
            pixels(&picture).map(|(at, _)| (linear_at(&picture, at).x - mean(at)).powi(2)).sum::<f32>().sqrt()
        });
        assert!(anisotropic < 0.8 * plain, "{ground}: {anisotropic} against {plain}");
    }
}

#[test]
fn a_texture_over_the_budget_loses_its_finest_levels_with_a_warning() {
    let folder = tempdir().unwrap();
    // 64 MiB, which is also more than is staged at once. Each quarter has a colour, in texel-wide stripes.
    let quarter = |at: UVec2| [at.x / 2048 * 200, at.y / 2048 * 200, at.x % 2 * 255].map(|it| it as u8);
    formats::save_png(&painted(UVec2::splat(4096), quarter), folder.path().join("large.png")).unwrap();
    let scene = "version = 1\ncamera = { eye = [0, 1, 0], target = [0, 0, 0], fov = 50, tonemap = 'none' }\n\
        environment.background = [0, 0, 0]\nrender = { antialiasing = 'none', bloom = false }\n\
        [[object]]\nshape = 'plane'\ntexture = 'large.png'\nunlit = true";
    fs::write(folder.path().join("s.toml"), scene).unwrap();
    for (faults, warning) in [("", ""), ("--faults budget:100", "`large.png` is 4096x4096")] {
        let args = format!("render s.toml --size 32x32 --validate --out a.png {faults}");
        let (status, _, error) = outcome(skerry(folder.path(), &args).output().unwrap());
        assert!(status == Some(0) && error.contains(warning) && error.is_empty() == warning.is_empty(), "{error}");
        let picture = formats::load_picture(folder.path().join("a.png")).unwrap();
        let corners = [[0.2, 0.2], [0.8, 0.2], [0.2, 0.8], [0.8, 0.8]].map(|at| picture.nearest(Vec2::from(at)));
        let expected = [[0, 0], [200, 0], [0, 200], [200, 200]].map(|[red, green]| [red, green, 188, 255]);
        assert!(
            corners.as_flattened().iter().zip(expected.as_flattened()).all(|(is, due)| is.abs_diff(*due) < 3),
            "{corners:?}"
        );
    }
}
