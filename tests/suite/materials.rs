//! glTF's materials as they are drawn, against its formulas.

use std::{f32::consts::PI, sync::Arc};

use skerry::{
    glam::{Affine2, Affine3A, UVec2, Vec2, Vec3, Vec4},
    render::Show,
    scene::*,
};

use crate::{lighting::reflectance, support::*};

const SIZE: UVec2 = UVec2::splat(96);

/// Fills the picture, with its first UV set running as the pixels do.
fn card() -> Mesh {
    let mut mesh = Mesh::default();
    mesh.add_sheet(1, 1, |u, v| Vertex::new(Vec3::new(u - 0.5, v - 0.5, 0.0), Vec3::Z, Vec2::new(u, 1.0 - v)));
    mesh
}

fn facing(mesh: Mesh, material: Material) -> Scene {
    let scene =
        bare_scene(Vec3::Z, Vec3::ZERO).with_scenery([Object::new(Arc::new(mesh), material, Affine3A::IDENTITY)]);
    let environment = scene.environment.clone().with_ambient(white_light(&scene));
    Scene::with_camera(scene.clone(), scene.camera.with_orthographic(1.0)).with_environment(environment)
}

fn uv_at(pixel: UVec2) -> Vec2 {
    (pixel.as_vec2() + 0.5) / SIZE.as_vec2()
}

fn plain(texel: [u8; 3]) -> Arc<Picture> {
    painted(UVec2::ONE, |_| texel)
}

#[test]
fn a_map_follows_its_uv_set_transform_wrap_modes_and_filter() {
    let picture = painted(UVec2::splat(2), |at| [at.x as u8 * 255, at.y as u8 * 255, 0]);
    let mut mesh = card();
    mesh.uv1 = mesh.vertices.iter().map(|it| Vec2::new(it.uv.y, 2.0 * it.uv.x)).collect();
    let transform = Affine2::from_scale_angle_translation(Vec2::new(3.0, 2.0), 0.4, Vec2::new(-0.7, -1.2));
    let wrapped = |wrap, it: f32| match wrap {
        Wrap::Repeat => it.rem_euclid(1.0),
        Wrap::MirroredRepeat => 1.0 - (it.rem_euclid(2.0) - 1.0).abs(),
        _ => it.clamp(0.0, 1.0),
    };
    with_renderer(|renderer| {
        for (uv_set, s, t) in [(0, Wrap::Repeat, Wrap::ClampToEdge), (1, Wrap::MirroredRepeat, Wrap::Repeat)] {
            let sampler = Sampler::default().with_wrap_s(s).with_wrap_t(t).with_mag_filter(Filter::Nearest);
            let sampling = Sampling::default().with_uv_set(uv_set).with_transform(transform).with_sampler(sampler);
            let extended = Arc::new(Extended::default().with_color_sampling(sampling));
            let scene = facing(mesh.clone(), unlit(Vec4::ONE).with_color_map(picture.clone()).with_extended(extended));
            assert_matches(&renderer.render(&scene, SIZE).unwrap(), 1.0, |pixel| {
                let uv = uv_at(pixel);
                let uv = transform.transform_point2(if uv_set == 0 { uv } else { Vec2::new(uv.y, 2.0 * uv.x) });
                let is_clear = ((uv * 2.0).round() - uv * 2.0).abs().min_element() > 0.02;
                is_clear.then(|| Vec3::new(wrapped(s, uv.x), wrapped(t, uv.y), 0.0).round())
            });
        }
    });
}

#[test]
fn vertex_alpha_is_cut_at_the_cutoff_or_blended() {
    let mut mesh = card();
    mesh.alphas = mesh.vertices.iter().map(|it| it.uv.x).collect();
    let masked = facing(mesh.clone(), unlit(Vec4::ONE).with_cutout(true).with_alpha_cutoff(0.25));
    assert_matches(&render(&masked, SIZE), 1.0, |pixel| Some(Vec3::splat(f32::from(uv_at(pixel).x > 0.25))));
    let blended = facing(mesh, unlit(Vec4::ONE).with_blend(true));
    assert_matches(&render(&blended, SIZE), 1.5, |pixel| Some(Vec3::splat(uv_at(pixel).x)).filter(|it| it.x > 0.1));
}

#[test]
fn a_normal_map_is_read_in_the_frame_of_the_given_tangents() {
    for (handedness, mirror) in [(1.0, 1.0), (-1.0, 1.0), (1.0, -1.0)] {
        let mut mesh = card();
        // Not the way that the UVs run.
        mesh.tangents = vec![Vec3::Y.extend(handedness); 4];
        let extended = Arc::new(Extended::default().with_normal_scale(0.5));
        let mut scene = facing(mesh, matte(Vec4::ONE).with_normal_map(plain([204, 179, 204])).with_extended(extended));
        scene.scenery = [scene.scenery[0].transformed(Affine3A::from_scale(Vec3::new(mirror, 1.0, 1.0)))].into();
        let normal = Vec3::new(-0.2 * handedness * mirror, 0.3, 0.6).normalize();
        let drawn = with_renderer(|renderer| renderer.render_buffer(&scene, SIZE, Show::Normal).unwrap());
        assert!(pixels(&drawn).all(|(_, it)| it.abs_diff_eq((normal + 1.0) * 127.5, 1.5)), "{normal}");
    }
}

#[test]
fn a_packed_map_gives_occlusion_roughness_and_metalness_and_occlusion_spares_direct_light() {
    let (packed, albedo, to_sun) =
        (plain([51, 153, 255]), Vec3::new(0.9, 0.5, 0.2), Vec3::new(0.3, 0.0, 1.0).normalize());
    let extended = Extended::default().with_occlusion_map(Map::new(packed.clone())).with_occlusion_strength(0.5);
    let material = matte(Vec4::ONE).with_metallic(1.0).with_roughness_map(packed.clone()).with_metallic_map(packed);
    let material = material.with_extended(Arc::new(extended.with_metallic_channel(2)));
    assert_matches(&render(&facing(card(), material.clone()), SIZE), 1.5, |_| Some(Vec3::splat(0.6)));

    let mut sunlit = facing(card(), material.with_color(albedo.extend(1.0)));
    sunlit.environment.ambient = Some(0.0);
    sunlit.sun = Some(Sun::default().with_direction(-to_sun).with_lux(20_000.0).with_shadows(false));
    let expected = reflectance(albedo, 0.6, 1.0, Vec3::Y, Vec3::new(to_sun.x, to_sun.z, 0.0));
    assert_matches(&render(&sunlit, SIZE), 1.5, |_| Some(expected * 20_000.0 * sunlit.camera.exposure()));
}

#[test]
fn ior_specular_clearcoat_and_sheen_follow_their_formulas_opaque_or_translucent() {
    let (to_sun, black) = (Vec3::new(0.1, 0.4, -1.0).normalize(), Vec3::ZERO);
    // D times V times the cosine: white metal has no Fresnel term.
    let lobe = |roughness, to_eye| reflectance(Vec3::ONE, roughness, 1.0, to_eye, to_sun);
    let schlick = |f0: Vec3, f90: f32, cosine: f32| f0.lerp(Vec3::splat(f90), (1.0 - cosine).powi(5));
    let tint = Vec3::new(1.0, 2.0, 0.5);
    let none = Specular::default().with_factor(0.0);
    type Formula<'a> = &'a dyn Fn(Vec3, Vec3) -> Vec3;
    let cases: [(Extended, Formula<'_>); 4] = [
        (Extended::default().with_ior(2.0), &|to_eye, half| {
            lobe(0.6, to_eye) * schlick(Vec3::splat(1.0 / 9.0), 1.0, half.dot(to_eye))
        }),
        (Extended::default().with_specular(Specular::default().with_factor(0.5).with_color(tint)), &|to_eye, half| {
            lobe(0.6, to_eye) * schlick(tint * 0.02, 0.5, half.dot(to_eye))
        }),
        (
            Extended::default().with_specular(none.clone()).with_clearcoat(
                Clearcoat::default().with_factor(1.0).with_map(Map::new(plain([204, 0, 0]))).with_roughness(0.4),
            ),
            &|to_eye, _| lobe(0.4, to_eye) * 0.8 * schlick(Vec3::splat(0.04), 1.0, to_eye.y),
        ),
        (
            Extended::default()
                .with_specular(none)
                .with_sheen(Sheen::default().with_color(tint / 2.0).with_roughness(0.9)),
            &|to_eye, half| {
                let charlie = (2.0 + 1.0 / 0.81) * (1.0 - half.y * half.y).powf(0.5 / 0.81) / (2.0 * PI);
                tint / 2.0 * charlie / (4.0 * (to_sun.y + to_eye.y - to_sun.y * to_eye.y)) * to_sun.y
            },
        ),
    ];
    let mut scene = bare_scene(Vec3::new(0.0, 4.0, 3.0), Vec3::ZERO);
    scene.sun = Some(Sun::default().with_direction(-to_sun).with_lux(60_000.0).with_shadows(false));
    with_renderer(|renderer| {
        for ((extended, formula), blend) in cases.iter().flat_map(|case| [(case, false), (case, true)]) {
            let material =
                Material::new(black).with_roughness(0.6).with_blend(blend).with_extended(Arc::new(extended.clone()));
            scene.scenery = [floor(material)].into();
            assert_matches(&renderer.render(&scene, SIZE).unwrap(), 2.0, |pixel| {
                let to_eye = -ray(&scene.camera, SIZE, pixel);
                Some(formula(to_eye, (to_eye + to_sun).normalize()) * 60_000.0 * scene.camera.exposure())
            });
        }
    });
}

#[test]
fn lines_and_points_light_the_pixels_that_they_cross() {
    let at = |x: f32, y: f32| {
        Vertex::new(Vec3::new(x + 0.5, -y - 0.5, 0.0) / 96.0 + Vec3::new(-0.5, 0.5, 0.0), Vec3::Z, Vec2::ZERO)
    };
    let mut mesh = Mesh::new("wire", vec![at(-5.0, 10.0), at(200.0, 10.0), at(30.0, 60.0)], Vec::new());
    (mesh.lines, mesh.points) = (vec![[0, 1]], vec![2]);
    let lit = |pixel: UVec2| pixel.y == 10 || pixel == UVec2::new(30, 60);
    assert_matches(&render(&facing(mesh, unlit(Vec4::ONE)), SIZE), 1.0, |pixel| Some(Vec3::splat(lit(pixel).into())));
}

#[test]
fn block_compressed_pictures_look_as_they_do_decoded() {
    let (mut rng, side) = (fastrand::Rng::with_seed(1), UVec2::splat(96));
    use BlockFormat::*;
    with_renderer(|renderer| {
        for format in [Bc1, Bc1Alpha, Bc3, Bc4, Bc5, Bc7] {
            // BC7's mode is the place of the lowest set bit.
            let bytes = (0..format.bytes_for(side)).map(|_| rng.u8(..) | 64).collect::<Vec<_>>();
            let [compressed, copy] =
                [(); 2].map(|()| Arc::new(Picture::from_blocks("", side, format, vec![bytes.clone()]).unwrap()));
            let decoded = Arc::new(Picture::new("", side, copy.pixels().to_vec()).unwrap());
            let [one, other] = [compressed, decoded].map(|picture| {
                let (material, show) = match format {
                    Bc4 => (matte(Vec4::ONE).with_metallic(1.0).with_roughness_map(picture), None),
                    Bc5 => (matte(Vec4::ONE).with_normal_map(picture), Some(Show::Normal)),
                    _ => (unlit(Vec4::ONE).with_color_map(picture), None),
                };
                let mut scene = facing(card(), material).with_sun(Sun::default().with_lux(9000.0).with_shadows(false));
                scene.environment.ambient = Some(0.0);
                match show {
                    Some(show) => renderer.render_buffer(&scene, SIZE, show).unwrap(),
                    None => renderer.render(&scene, SIZE).unwrap(),
                }
            });
            let apart = pixels(&one).zip(pixels(&other)).map(|(one, other)| one.1.distance(other.1)).sum::<f32>();
            assert!(apart / 9216.0 < 3.0, "{format:?}: {apart}");
            assert!(pixels(&one).any(|(_, it)| it.distance(pixels(&one).next().unwrap().1) > 20.0), "{format:?}");
        }
    });
}
