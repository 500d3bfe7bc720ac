//! A custom surface shader gets just what a material with the same values would.

use std::path::Path;

use skerry::{
    glam::{UVec2, Vec3, Vec4},
    render::Show,
    scene::{Fog, Light, Material, Scene, Shape, Sun, SurfaceShader},
};

use crate::support::*;

const SIZE: UVec2 = UVec2::new(128, 96);

fn source(body: &str) -> String {
    format!(
        "#version 450
        #include <surface_shader.glsl>
        void shade_surface(Fragment fragment, inout Surface surface, inout float opacity) {{ {body} }}"
    )
}

const FROM_PARAMETERS: &str = "surface.albedo = parameters[0].rgb; opacity = parameters[0].a;
    surface.roughness = parameters[1].x; surface.metallic = parameters[1].y; surface.emission = parameters[2].rgb;";

/// Three balls that overlap, in fog, lit by the sky, the sun and a lamp, with a shadow on them.
fn still_life(materials: [Material; 3]) -> Scene {
    let ball =
        |(material, z): (Material, f32)| solid(Shape::Sphere, material, Vec3::splat(1.4), Vec3::new(z * 0.6, 0.7, z));
    let roof = solid(Shape::Cube, matte(Vec4::ONE), Vec3::splat(0.6), Vec3::new(2.0, 5.0, 2.0));
    let objects =
        materials.into_iter().zip([0.0, 1.0, -1.0]).map(ball).chain([floor(matte(Vec4::splat(0.4).with_w(1.0))), roof]);
    let mut scene = bare_scene(Vec3::new(0.0, 1.5, 4.0), Vec3::Y * 0.6)
        .with_scenery(objects.collect::<Vec<_>>())
        .with_sun(Sun::default())
        .with_lights([Light::default().with_position(Vec3::new(-1.5, 1.0, 1.5)).with_candela(30_000.0)]);
    scene.environment = skerry::scene::Environment::default().with_fog(Fog::default());
    // Its rays see a material, and not what a shader makes of it.
    scene.overrides.global_illumination = Some(false);
    scene
}

#[test]
fn opaque_and_translucent_ones_are_lit_shadowed_fogged_and_sorted_like_materials() {
    let shader = SurfaceShader::from_glsl("plain", &source(FROM_PARAMETERS));
    for opacity in [1.0, 0.5] {
        let materials = [
            Material::new(Vec3::new(0.8, 0.2, 0.1)).with_roughness(0.4),
            Material::new(Vec3::new(0.1, 0.7, 0.2)).with_metallic(1.0).with_roughness(0.6),
            Material::new(Vec3::splat(0.1)).with_emission(Vec3::new(0.0, 4000.0, 9000.0)),
        ]
        .map(|material| material.with_opacity(opacity));
        let custom = |it: &Material| {
            let finish = Vec4::new(it.roughness, it.metallic, 0.0, 0.0);
            let shader = shader.with_parameters([it.color, finish, it.emission.extend(0.0), Vec4::ZERO]);
            Material::default().with_opacity(opacity.sqrt()).with_surface_shader(shader)
        };
        // The middle one stays a material, so the layers of two passes have to interleave.
        let mixed = [materials[0].clone(), custom(&materials[1]), custom(&materials[2])];
        let expected = render(&still_life(materials), SIZE);
        assert_matches(&render(&still_life(mixed), SIZE), 1.5, |pixel| Some(linear_at(&expected, pixel)));
    }
}

#[test]
fn its_holes_let_the_sun_through_and_it_knows_where_it_is_in_the_world_and_in_the_mesh() {
    let holes = "opacity = float(fragment.position.x > 1.0 || fragment.object_position.z > 0.125);";
    let screen =
        matte(Vec4::ONE).with_cutout(true).with_surface_shader(SurfaceShader::from_glsl("holes", &source(holes)));
    let scene = bare_scene(Vec3::Y * 3.0, Vec3::ZERO)
        .with_scenery([
            floor(matte(Vec4::ONE)),
            solid(Shape::Plane, screen, Vec3::splat(8.0), Vec3::new(0.5, 5.0, -1.5)),
        ])
        .with_sun(Sun::default().with_direction(Vec3::new(-0.1, -1.0, 0.0)));
    let shadow = with_renderer(|renderer| renderer.render_buffer(&scene, SIZE, Show::Shadow).unwrap());
    assert_matches(&shadow, 0.5, |pixel| {
        let point = on_plane(&scene, SIZE, pixel, 0.0)?;
        let covered = (point.x - 0.5).max(point.z + 0.5);
        (covered.abs() > 0.1).then_some(Vec3::splat(f32::from(covered < 0.0)))
    });
}

#[test]
fn one_that_is_compiled_ahead_of_time_against_the_include_folder_works_too() {
    let text = source("surface.albedo = vec3(fragment.uv, 0.25); surface.unlit = true;");
    let shader = SurfaceShader::from_spirv("ahead", |pass| {
        let mut options = shaderc::CompileOptions::new().unwrap();
        options.add_macro_definition(pass.define(), None);
        options.set_target_env(shaderc::TargetEnv::Vulkan, shaderc::EnvVersion::Vulkan1_2 as u32);
        options.set_include_callback(|name, kind, includer, _| {
            let folder = Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/shaders"));
            let path = if kind == shaderc::IncludeType::Standard {
                folder.join(name)
            } else {
                Path::new(includer).with_file_name(name)
            };
            Ok(shaderc::ResolvedInclude {
                content: std::fs::read_to_string(&path).unwrap(),
                resolved_name: path.display().to_string(),
            })
        });
        let compiler = shaderc::Compiler::new().unwrap();
        compiler
            .compile_into_spirv(&text, shaderc::ShaderKind::Fragment, "ahead", "main", Some(&options))
            .unwrap()
            .as_binary_u8()
            .into()
    });
    let square = solid(Shape::Plane, Material::default().with_surface_shader(shader), Vec3::splat(8.0), Vec3::ZERO);
    let scene = bare_scene(Vec3::Y * 3.0, Vec3::ZERO).with_scenery([square]);
    assert_matches(&render(&scene, SIZE), 1.5, |pixel| {
        on_plane(&scene, SIZE, pixel, 0.0).map(|point| Vec3::new(0.5 + point.x / 8.0, 0.5 + point.z / 8.0, 0.25))
    });
}

#[test]
fn a_mistake_in_one_is_an_error_with_its_line_and_the_renderer_goes_on() {
    let scene = |shader| Scene::default().with_scenery([floor(Material::default().with_surface_shader(shader))]);
    with_renderer(|renderer| {
        for (shader, expected) in [
            (SurfaceShader::from_glsl("typo", &source("surface.colour = vec3(1.0);")), "typo:3: error: 'colour'"),
            (SurfaceShader::from_glsl_file("no/such.glsl"), "no/such.glsl` cannot be read"),
            (SurfaceShader::from_spirv("junk", |_| vec![1, 2, 3]), "`junk` is not SPIR-V"),
        ] {
            let error = renderer.render(&scene(shader), SIZE).unwrap_err().to_string();
            assert!(error.contains(expected), "{error}");
        }
        renderer.render(&scene(SurfaceShader::from_glsl("fine", &source(""))), SIZE).unwrap();
    });
}
