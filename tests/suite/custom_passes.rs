//! Passes of the user's own, at each stage of the frame.

use std::sync::{Arc, Mutex};

use half::f16;
use skerry::{
    glam::{Mat4, UVec2, Vec2, Vec3, Vec3Swizzles, Vec4},
    gpu::{Blend, Format, ImageDesc, Shader},
    render::{Renderer, Stage, ViewMatrices},
    scene::{Antialiasing, Light, Scene, Shape, Sun},
};

use crate::support::*;

const SIZE: UVec2 = UVec2::new(96, 64);

fn fragment(body: &str) -> Shader {
    Shader::from_glsl("test.frag", &format!("#version 450\n{body}")).unwrap()
}

/// Every frame's matrices, as a pass is given them.
fn watch_view(renderer: &mut Renderer) -> Arc<Mutex<Vec<ViewMatrices>>> {
    let views = Arc::<Mutex<Vec<_>>>::default();
    let seen = views.clone();
    renderer.add_pass(move |_, images| seen.lock().unwrap().push(images.view));
    views
}

fn in_pixels(clip_from_world: Mat4, point: Vec3) -> Vec2 {
    (clip_from_world.project_point3(point).xy() + 1.0) * SIZE.as_vec2() / 2.0
}

#[test]
fn what_is_painted_at_each_stage_goes_through_just_what_comes_after() {
    let paint = fragment("layout(location = 0) out vec4 color; void main() { color = vec4(0.0, 0.2, 0.0, 0.5); }");
    let glass = solid(Shape::Plane, unlit(Vec4::new(1.0, 0.0, 0.0, 0.5)), Vec3::splat(100.0), Vec3::Y);
    let scene =
        bare_scene(Vec3::Y * 3.0, Vec3::ZERO).with_scenery([floor(unlit(Vec4::new(0.0, 0.0, 1.0, 1.0))), glass]);
    let (green, both) = (Vec3::Y * 0.2, Vec3::new(0.5, 0.0, 0.5));
    let cases = [
        (Stage::AfterOpaque, encode(Vec3::X * 0.5 + (green + Vec3::Z * 0.5) * 0.5)),
        (Stage::AfterTranslucency, encode(green + both * 0.5)),
        (Stage::AfterAntialiasing, encode(green + both * 0.5)),
        (Stage::AfterTonemap, green * 255.0 + encode(both) * 0.5),
    ];
    for (stage, expected) in cases {
        let (paint, scene) = (paint.clone(), &scene);
        let picture = with_renderer(move |renderer| {
            renderer.add_pass_at(stage, move |graph, images| {
                graph.fullscreen("paint", &paint).color(&mut images.color).blend(Blend::Over).fill()
            });
            renderer.render(scene, SIZE).unwrap()
        });
        assert!(pixels(&picture).all(|it| it.1.abs_diff_eq(expected, 1.5)), "{stage:?}: {:?}", picture.pixels()[0]);
    }
}

#[test]
fn a_surface_written_into_the_g_buffer_or_shaded_by_our_includes_is_lit_like_a_material() {
    const SURFACE: &str = "Surface(vec3(0.6, 0.3, 0.1), vec3(0.0, 1.0, 0.0), 0.4, 0.0, 1.0, vec3(0.0), false, false)";
    let decal = fragment(&format!("#include <common/gbuffer_out.glsl>\nvoid main() {{ write_gbuffer({SURFACE}); }}"));
    let forward = fragment(&format!(
        "#include <lighting/lighting.glsl>
        layout(binding = 8) uniform sampler2D depth;
        layout(location = 0) out vec4 color;
        void main() {{
            ViewRay ray = view_ray_to(gl_FragCoord.xy, texelFetch(depth, ivec2(gl_FragCoord.xy), 0).r);
            color = vec4(shade({SURFACE}, ray, 1.0, true), 1.0);
        }}"
    ));
    let roof = solid(Shape::Cube, matte(Vec4::ONE), Vec3::ONE, Vec3::new(4.0, 8.0, 4.0));
    let scene = |material| {
        bare_scene(Vec3::new(0.0, 3.0, 1.0), Vec3::ZERO)
            .with_scenery([floor(material), roof.clone()])
            .with_sun(Sun::default())
            .with_lights([Light::default().with_position(Vec3::Y).with_candela(20_000.0)])
    };
    let expected = render(&scene(matte(Vec4::new(0.6, 0.3, 0.1, 1.0)).with_roughness(0.4)), SIZE);
    for (stage, shader) in [(Stage::AfterGBuffer, decal), (Stage::AfterOpaque, forward)] {
        let picture = with_renderer(|renderer| {
            renderer.add_pass_at(stage, move |graph, images| match (stage, graph.fullscreen("mine", &shader)) {
                (Stage::AfterGBuffer, pass) => pass.color(&mut images.albedo).color(&mut images.normal).fill(),
                (_, pass) => images.bind(pass).read("depth", &images.depth).color(&mut images.color).fill(),
            });
            renderer.render(&scene(matte(Vec4::W)), SIZE).unwrap()
        });
        assert_matches(&picture, 2.0, |pixel| Some(linear_at(&expected, pixel)));
    }
}

#[test]
fn the_matrices_put_a_point_where_it_is_drawn_and_the_jitter_averages_out() {
    let point = Vec3::new(0.7, 0.4, -1.0);
    let mut scene = bare_scene(Vec3::new(1.0, 2.0, 4.0), Vec3::ZERO);
    scene.scenery = [solid(Shape::Sphere, unlit(Vec4::ONE), Vec3::splat(0.5), point)].into();
    scene.overrides.antialiasing = Some(Antialiasing::Taa);
    for camera in [scene.camera.with_roll(30.0), scene.camera.with_orthographic(5.0)] {
        let (picture, views) = with_renderer(|renderer| {
            let views = watch_view(renderer);
            (renderer.render(&scene.clone().with_camera(camera), SIZE).unwrap(), views.lock().unwrap().clone())
        });
        let weighted = pixels(&picture).map(|(at, _)| (at.as_vec2() + 0.5).extend(1.0) * linear_at(&picture, at).x);
        let sum: Vec3 = weighted.sum();
        for (frame, view) in (0..).zip(&views) {
            let steady = in_pixels(view.clip_from_view * view.view_from_world, point);
            assert!(steady.distance(sum.xy() / sum.z) < 0.15 && view.frames_since_cut == frame, "{steady} {sum}");
            assert!((in_pixels(view.clip_from_world, point) - steady).abs_diff_eq(view.jitter, 1e-3));
            assert!(view.jitter != Vec2::ZERO && view.jitter.abs().max_element() < 0.5);
        }
        assert_eq!((views.len(), views.iter().map(|view| view.jitter).sum()), (8, Vec2::ZERO));
    }
}

#[test]
fn motion_vectors_lead_to_where_the_floor_and_a_moving_actor_were() {
    let (shift, step) = (Vec3::new(0.2, 0.0, -0.1), Vec3::new(-0.1, 0.1, 0.15));
    let frame = |number: f32, height: Option<f32>| {
        let raft = solid(Shape::Plane, matte(Vec4::ONE), Vec3::splat(2.0), Vec3::Y * 0.5 + shift * number);
        let scene = bare_scene(Vec3::new(0.0, 5.0, 2.0) + step * number, Vec3::ZERO);
        let camera = height.map_or(scene.camera, |height| scene.camera.with_orthographic(height));
        (scene.with_camera(camera), raft)
    };
    for height in [None, Some(6.0)] {
        let (frames, views) = with_renderer(|renderer| {
            let (views, mesh) = (watch_view(renderer), frame(0.0, None).1.mesh);
            renderer.add_pass_at(Stage::AfterOpaque, |graph, images| {
                let vectors = images.motion_vectors(graph);
                graph.read_back("motion", &vectors);
            });
            for (scene, raft) in [0.0, 1.0].map(|number| frame(number, height)) {
                let scene: Scene =
                    scene.with_scenery([floor(matte(Vec4::ONE))]).with_actors([raft.with_mesh(mesh.clone())]);
                renderer.submit(&scene, SIZE).unwrap();
            }
            (renderer.finish().unwrap(), views.lock().unwrap().clone())
        });
        let vectors: Vec<[f16; 2]> = bytemuck::pod_collect_to_vec(frames[1].readback("motion").unwrap());
        assert_eq!(views[1].previous_clip_from_world, views[0].clip_from_world);
        for (point, moved) in [(Vec3::new(0.3, 0.5, 0.2), shift), (Vec3::new(-2.5, 0.0, -1.0), Vec3::ZERO)] {
            let now = in_pixels(views[1].clip_from_world, point);
            let expected = in_pixels(views[0].clip_from_world, point - moved) - now;
            let actual = Vec2::from(vectors[(now.y as u32 * SIZE.x + now.x as u32) as usize].map(f32::from));
            assert!(expected.length() > 0.3 && actual.abs_diff_eq(expected, 0.06), "{actual}, not {expected}");
        }
    }
}

#[test]
fn an_image_of_another_size_and_a_shader_with_a_mistake_are_errors_that_say_where() {
    let error = with_renderer(|renderer| {
        renderer
            .add_pass(|graph, images| images.color = graph.image("small", ImageDesc::new(SIZE / 2, Format::R8_UNORM)));
        renderer.render(&Scene::default(), SIZE).unwrap_err().to_string()
    });
    assert!(error.contains("`color` was replaced by an image of [48, 32], but the frame is [96, 64]"), "{error}");

    let error = |name, text| Shader::from_glsl(name, text).err().unwrap().to_string();
    assert!(
        error("a.frag", "#version 450\n#include <common/view.glsl>\n\nvoid main() { oops; }")
            .contains("a.frag:4: error: 'oops'")
    );
    assert!(error("a.frag", "#version 450\n#include <nothing.glsl>\n").contains("a.frag:2: error"));
    assert!(error("a.glsl", "").contains("should end in .vert") && error("a.frag", "\0").contains("is not text"));
}
