//! Materials, their extensions and their textures.

use skerry::{
    glam::{Vec2, Vec4},
    scene::{Camera, Filter, Map, Material, Wrap},
};

use super::*;

/// Texture N is one pixel whose red is N.
fn material(json: Value) -> Material {
    let mut quad = Gltf::quad();
    (0..10).for_each(|red| _ = quad.texture(&[[red, 0, 0, 255]]));
    quad.paint(json);
    quad.part().material
}

fn which(map: &Option<Map>) -> u8 {
    map.as_ref().unwrap().picture.pixels()[0][0]
}

#[test]
fn a_material_that_uses_nothing_more_carries_nothing_more() {
    let default = Gltf::quad().part().material;
    assert_eq!((default.color, default.metallic, default.roughness, default.name), (Vec4::ONE, 1.0, 1.0, None));
    let plain = material(json!({
        "doubleSided": true,
        "pbrMetallicRoughness": {
            "baseColorFactor": [0.1, 0.2, 0.3, 0.4],
            "baseColorTexture": { "index": 3 },
            "roughnessFactor": 0.25,
        },
        "extensions": {
            "KHR_materials_unlit": {},
            "KHR_materials_clearcoat": {},
            "KHR_materials_specular": {},
            "KHR_materials_ior": {},
        },
    }));
    assert!(plain.extended.is_none() && plain.double_sided && plain.unlit && !plain.is_translucent());
    assert_eq!((plain.color, plain.roughness), (Vec4::new(0.1, 0.2, 0.3, 1.0), 0.25));
    assert_eq!(plain.color_map.unwrap().pixels(), [[3, 0, 0, 255]]);
}

#[test]
fn alpha_is_masked_or_blended() {
    let with = |mode: &str, alpha: f32| {
        material(json!({
            "alphaMode": mode,
            "alphaCutoff": 0.3,
            "pbrMetallicRoughness": { "baseColorFactor": [1, 1, 1, alpha] },
        }))
    };
    let mask = with("MASK", 0.5);
    assert!(mask.cutout && !mask.is_translucent() && mask.alpha_cutoff == 0.6 && with("MASK", 0.0).alpha_cutoff > 1.0);
    assert!(with("BLEND", 1.0).is_translucent() && with("BLEND", 0.5).color.w == 0.5 && !with("BLEND", 1.0).cutout);
}

#[test]
fn occlusion_roughness_and_metalness_share_one_picture() {
    let it = material(json!({
        "pbrMetallicRoughness": { "metallicRoughnessTexture": { "index": 2 } },
        "occlusionTexture": { "index": 2, "strength": 0.5, "texCoord": 1 },
        "normalTexture": { "index": 4, "scale": 3 },
        "emissiveTexture": { "index": 5 },
        "emissiveFactor": [1, 0.5, 0],
        "extensions": { "KHR_materials_emissive_strength": { "emissiveStrength": 4 } },
    }));
    let (more, packed) = (it.extended.unwrap(), it.roughness_map.unwrap());
    let occlusion = more.occlusion_map.as_ref().unwrap();
    assert!(Arc::ptr_eq(&packed, &it.metallic_map.unwrap()) && Arc::ptr_eq(&packed, &occlusion.picture));
    assert_eq!(
        (more.metallic_channel, more.occlusion_strength, occlusion.sampling.uv_set, more.normal_scale),
        (2, 0.5, 1, 3.0)
    );
    assert_eq!([it.normal_map, it.emission_map].map(|map| map.unwrap().pixels()[0][0]), [4, 5]);
    assert_near(it.emission * Camera::default().exposure(), [4.0, 2.0, 0.0]);
}

#[test]
fn a_map_has_its_sampler_its_transform_and_its_uv_set() {
    let mut quad = Gltf::quad();
    quad.texture(&[[0; 4]]);
    quad.json["textures"][0]["sampler"] =
        quad.push("samplers", json!({ "wrapS": 33071, "wrapT": 33648, "magFilter": 9728, "minFilter": 9985 })).into();
    let transform =
        json!({ "offset": [10, 20], "rotation": std::f32::consts::FRAC_PI_2, "scale": [2, 3], "texCoord": 2 });
    let map = json!({ "index": 0, "extensions": { "KHR_texture_transform": transform } });
    quad.paint(json!({ "pbrMetallicRoughness": { "baseColorTexture": map } }));
    quad.attribute("TEXCOORD_2", &UVS);
    let part = quad.part();
    let sampling = part.material.extended.unwrap().color_sampling;
    let it = sampling.sampler;
    assert_eq!((it.wrap_s, it.wrap_t), (Wrap::ClampToEdge, Wrap::MirroredRepeat));
    assert_eq!((it.mag_filter, it.min_filter, it.mip_filter), (Filter::Nearest, Filter::Linear, Some(Filter::Nearest)));
    // The extension has u' = u cos + v sin and v' = v cos - u sin, after the scale.
    assert_near(sampling.transform.transform_point2(Vec2::ONE).extend(0.0), [13.0, 18.0, 0.0]);
    assert_eq!((sampling.uv_set, &part.mesh.uv1[..]), (1, &UVS.map(Vec2::from)[..]));
}

#[test]
fn layers_are_read_with_their_maps() {
    let map = |index: usize| json!({ "index": index, "scale": 0.5 });
    let extensions = json!({
        "KHR_materials_ior": { "ior": 1.25 },
        "KHR_materials_specular": {
            "specularFactor": 0.1,
            "specularColorFactor": [2, 1, 0],
            "specularTexture": map(0),
            "specularColorTexture": map(1),
        },
        "KHR_materials_clearcoat": {
            "clearcoatFactor": 0.2,
            "clearcoatRoughnessFactor": 0.3,
            "clearcoatTexture": map(2),
            "clearcoatRoughnessTexture": map(3),
            "clearcoatNormalTexture": map(4),
        },
        "KHR_materials_sheen": {
            "sheenColorFactor": [0, 1, 0],
            "sheenRoughnessFactor": 0.4,
            "sheenColorTexture": map(5),
            "sheenRoughnessTexture": map(6),
        },
        "KHR_materials_transmission": { "transmissionFactor": 0.6, "transmissionTexture": map(7) },
        "KHR_materials_volume": {
            "thicknessFactor": 7,
            "thicknessTexture": map(8),
            "attenuationDistance": 8,
            "attenuationColor": [0, 0, 1],
        },
    });
    let it = Arc::unwrap_or_clone(material(json!({ "extensions": extensions })).extended.unwrap());
    let (specular, coat, sheen) = (it.specular.unwrap(), it.clearcoat.unwrap(), it.sheen.unwrap());
    let (glass, volume) = (it.transmission.unwrap(), it.volume.unwrap());
    assert_eq!(
        [specular.factor, coat.factor, coat.roughness, sheen.roughness, coat.normal_scale, glass.factor],
        [0.1, 0.2, 0.3, 0.4, 0.5, 0.6]
    );
    assert_eq!([it.ior, volume.thickness, volume.attenuation_distance], [1.25, 7.0, 8.0]);
    assert_eq!([specular.color, sheen.color, volume.attenuation_color], [Vec3::new(2.0, 1.0, 0.0), Vec3::Y, Vec3::Z]);
    let maps = [
        specular.map,
        specular.color_map,
        coat.map,
        coat.roughness_map,
        coat.normal_map,
        sheen.color_map,
        sheen.roughness_map,
        glass.map,
        volume.thickness_map,
    ];
    assert_eq!(maps.each_ref().map(which), [0, 1, 2, 3, 4, 5, 6, 7, 8]);
}

#[test]
fn specular_and_glossiness_become_metalness_and_roughness() {
    let of = |json: Value| json!({ "extensions": { "KHR_materials_pbrSpecularGlossiness": json } });
    let gold = material(of(
        json!({ "diffuseFactor": [0, 0, 0, 1], "specularFactor": [1, 0.8, 0.3], "glossinessFactor": 0.75 }),
    ));
    assert_near(gold.color.truncate(), [1.0, 0.8, 0.3]);
    assert_near([gold.metallic, gold.roughness, 0.0], [1.0, 0.25, 0.0]);
    let paint = material(of(json!({
        "diffuseFactor": [0.5, 0.1, 0.2, 1],
        "specularFactor": [0.04, 0.04, 0.04],
        "diffuseTexture": { "index": 6 },
    })));
    assert_near(paint.color.truncate(), [0.5, 0.1, 0.2]);
    assert_eq!((paint.metallic, paint.color_map.unwrap().pixels()[0][0]), (0.0, 6));

    // Gold beside paint; 56 is just under 4% in sRGB.
    let mut quad = Gltf::quad();
    let diffuse = quad.texture(&[[0, 0, 0, 255], [200, 50, 100, 77]]);
    let shine = quad.texture(&[[255, 230, 150, 205], [56, 56, 56, 55]]);
    quad.paint(of(json!({ "diffuseTexture": { "index": diffuse }, "specularGlossinessTexture": { "index": shine } })));
    let it = quad.part().material;
    assert_eq!((it.color, it.metallic, it.roughness), (Vec4::ONE, 1.0, 1.0));
    assert_eq!(it.color_map.unwrap().pixels(), [[255, 230, 150, 255], [200, 50, 100, 77]]);
    assert_eq!(
        Vec::from_iter(it.metallic_map.unwrap().pixels().iter().map(|it| [it[1], it[2]])),
        [[50, 255], [200, 0]]
    );
}

#[test]
fn webp_comes_before_its_fallback_unless_it_is_damaged() {
    for (webp, red, warnings) in [(encoded(&[[9, 0, 0, 255]], ImageFormat::WebP), 9, 0), (b"RIFF".to_vec(), 1, 1)] {
        let mut quad = Gltf::quad();
        quad.texture(&[[1, 0, 0, 255]]);
        quad.json["textures"][0]["extensions"]["EXT_texture_webp"]["source"] = quad.image(&webp).into();
        quad.paint(json!({ "pbrMetallicRoughness": { "baseColorTexture": { "index": 0 } } }));
        let (file, told) = quad.read().unwrap();
        assert_eq!((file.parts[0].material.color_map.as_ref().unwrap().pixels()[0][0], told.len()), (red, warnings));
    }
}
