//! Interpolation, blending, morphing and skinning, against values worked out by hand.

use std::f32::consts::FRAC_1_SQRT_2;

use skerry::{
    glam::{Affine3A, Mat4, Quat, Vec4},
    scene::{MorphTarget, Pose, PoseBounds, Shape},
};

use super::*;

const QUARTER_TURN: [f32; 4] = [0.0, 0.0, FRAC_1_SQRT_2, FRAC_1_SQRT_2];
const NO_TURN: [f32; 4] = [0.0, 0.0, 0.0, 1.0];

fn part_at(gltf: &Gltf, seconds: f32) -> Object {
    let model = &gltf.load().model;
    model.objects(&model.pose_at(&model.clips[0], seconds)).remove(0)
}

#[test]
fn keys_are_stepped_or_joined_by_lines_and_hold_beyond_the_ends() {
    for (interpolation, expected) in
        [("STEP", [2.0, 2.0, 2.0, 6.0, 6.0, 0.0]), ("LINEAR", [2.0, 2.0, 3.0, 6.0, 3.0, 0.0])]
    {
        let mut quad = Gltf::quad();
        quad.animate(0, "translation", interpolation, &[1.0, 3.0, 4.0], &[[2.0; 3], [6.0; 3], [0.0; 3]]);
        assert_eq!([0.0, 1.0, 1.5, 3.0, 3.5, 9.0].map(|time| part_at(&quad, time).transform.translation.y), expected);
        let clip = &quad.load().model.clips[0];
        assert_eq!((clip.seconds, clip.looped(9.5), clip.looped(-1.0)), (4.0, 1.5, 3.0));
    }
}

#[test]
fn a_cubic_spline_follows_the_cubic_that_it_was_taken_from() {
    let mut quad = Gltf::quad();
    // The slope and the value of t³ at 1 and at 3. The outermost tangents do not count.
    quad.animate(0, "scale", "CUBICSPLINE", &[1.0, 3.0], &[99.0, 1.0, 3.0, 27.0, 27.0, 99.0].map(|it| [it, 1.0, 1.0]));
    for time in [1.0_f32, 1.25, 2.0, 2.9, 3.0] {
        assert_near(part_at(&quad, time).transform.matrix3.x_axis, [time.powi(3), 0.0, 0.0]);
    }
}

#[test]
fn rotations_take_the_shorter_arc_at_an_even_pace() {
    for end in [QUARTER_TURN, QUARTER_TURN.map(|it| -it)] {
        let mut quad = Gltf::quad();
        quad.animate(0, "rotation", "LINEAR", &[0.0, 3.0], &[NO_TURN, end]);
        assert_near(part_at(&quad, 1.0).transform.matrix3.x_axis, [0.75_f32.sqrt(), 0.5, 0.0]);
    }
    let mut quad = Gltf::quad();
    quad.animate(
        0,
        "rotation",
        "CUBICSPLINE",
        &[0.0, 2.0],
        &[[0.0; 4], NO_TURN, [0.0; 4], [0.0; 4], QUARTER_TURN, [0.0; 4]],
    );
    assert_near(part_at(&quad, 1.0).transform.matrix3.x_axis, [FRAC_1_SQRT_2, FRAC_1_SQRT_2, 0.0]);
}

#[test]
fn two_clips_blend_with_the_rest_pose_for_what_one_leaves_alone() {
    let mut quad = Gltf::quad();
    quad.json["nodes"][0]["translation"] = json!([0, 0, 3]);
    quad.animate(0, "translation", "LINEAR", &[0.0, 2.0], &[[0.0; 3], [12.0, 0.0, 0.0]]);
    quad.animate(0, "rotation", "STEP", &[0.0], &[QUARTER_TURN]);
    let model = &quad.load().model;
    let [slide, turn] = ["0", "rotation"].map(|name| model.pose_at(model.clip(name).unwrap(), 1.0));
    let transform = model.objects(&slide.blend(&turn, 1.0 / 3.0))[0].transform;
    assert_near(transform.translation, [4.0, 0.0, 1.0]);
    assert_near(transform.matrix3.x_axis, [0.75_f32.sqrt(), 0.5, 0.0]);
    assert!(model.clip("2").is_none());
}

#[test]
fn morph_targets_add_by_the_meshs_the_nodes_or_the_clips_weights() {
    let mut quad = Gltf::quad();
    let [x, y] = [Vec3::X, Vec3::Y].map(|it| quad.floats(&[it.to_array(); 4]));
    quad.attribute("TANGENT", &[[1.0, 0.0, 0.0, -1.0]; 4]);
    quad.primitive()["targets"] = json!([{ "POSITION": x }, { "POSITION": y, "NORMAL": y, "TANGENT": y }]);
    quad.json["meshes"][0]["weights"] = json!([0.5, 0]);
    assert_near(placed(&quad.part())[0], [0.5, 0.0, 0.0]);
    quad.json["nodes"][0]["weights"] = json!([0, -2]);
    assert_near(placed(&quad.part())[0], [0.0, -2.0, 0.0]);
    quad.animate(0, "weights", "LINEAR", &[0.0, 4.0], &[[0.0], [1.0], [8.0], [0.0]]);
    let mesh = part_at(&quad, 1.0).posed_mesh();
    assert_near(mesh.vertices[2].position, [4.0, 1.75, 0.0]);
    assert_near(mesh.vertices[2].normal, [0.0, 0.6, 0.8]);
    assert!(mesh.tangents[2].abs_diff_eq(Vec4::new(0.8, 0.6, 0.0, -1.0), 1e-6));
}

#[test]
fn flat_normals_follow_a_morph_target() {
    let mut quad = Gltf::quad();
    quad.primitive()["attributes"].as_object_mut().unwrap().remove("NORMAL");
    quad.primitive()["targets"] = json!([{ "POSITION": quad.floats(&CORNERS.map(|[_, y, _]| [0.0, -y, y])) }]);
    quad.json["meshes"][0]["weights"] = json!([1]);
    quad.part().posed_mesh().vertices.iter().for_each(|vertex| assert_near(vertex.normal, [0.0, -1.0, 0.0]));
}

/// Node 1 is a root at the origin and node 2 an elbow at X = 1, which corner 1 follows wholly and corner 2 by half.
pub(super) fn arm() -> Gltf {
    let mut quad = Gltf::quad();
    quad.json["scenes"][0]["nodes"] = json!([0, 1]);
    quad.json["nodes"] =
        json!([{ "mesh": 0, "skin": 0, "translation": [50, 0, 0] }, { "children": [2] }, { "translation": [1, 0, 0] }]);
    let matrices = quad.floats(&[Mat4::IDENTITY, Mat4::from_translation(Vec3::NEG_X)].map(|it| it.to_cols_array()));
    quad.push("skins", json!({ "joints": [1, 2], "inverseBindMatrices": matrices }));
    quad.primitive()["attributes"]["JOINTS_0"] = quad.accessor(&[[0_u8, 1, 200, 0]; 4], U8, "VEC4").into();
    quad.attribute("WEIGHTS_0", &[[1.0, 0.0], [0.0, 1.0], [0.2, 0.2], [0.0, 0.0]].map(|[a, b]| [a, b, 0.0, 0.0]));
    quad.animate(2, "rotation", "LINEAR", &[0.0, 1.0], &[NO_TURN, QUARTER_TURN]);
    quad
}

#[test]
fn a_skin_follows_its_joints_and_not_its_node() {
    let mut arm = arm();
    assert_eq!(placed(&arm.part()), CORNERS.map(Vec3::from));
    let bent = [[0.0, 0.0, 0.0], [1.0, 1.0, 0.0], [1.0, 1.0, 0.0], [0.0, 1.0, 0.0]];
    placed(&part_at(&arm, 1.0)).into_iter().zip(bent).for_each(|(it, expected)| assert_near(it, expected));

    // Winding goes by the object's transform, so that must tell of a mirrored skeleton.
    arm.json["nodes"][1]["scale"] = json!([1, -1, 1]);
    let mirrored = part_at(&arm, 1.0);
    assert!(mirrored.transform.matrix3.determinant() < 0.0);
    placed(&mirrored).into_iter().zip(bent).for_each(|(it, [x, y, z])| assert_near(it, [x, -y, z]));
}

#[test]
fn a_skinned_normal_stays_square_to_its_surface() {
    let mut arm = arm();
    arm.attribute("NORMAL", &[[0.6, 0.8, 0.0]; 4]);
    arm.json["nodes"][1]["scale"] = json!([0.75, 1, 1]);
    assert_near(arm.part().posed_mesh().vertices[0].normal, [FRAC_1_SQRT_2, FRAC_1_SQRT_2, 0.0]);
}

#[test]
fn of_more_than_four_joints_the_greatest_are_kept() {
    let mut arm = arm();
    arm.json["skins"][0] = json!({ "joints": [1, 2, 1, 2, 1, 2] });
    arm.primitive()["attributes"]["JOINTS_0"] = arm.accessor(&[[0_u16, 1, 2, 3]; 4], U16, "VEC4").into();
    arm.primitive()["attributes"]["JOINTS_1"] = arm.accessor(&[[4_u16, 5, 0, 0]; 4], U16, "VEC4").into();
    arm.attribute("WEIGHTS_0", &[[0.2, 0.15, 0.2, 0.2]; 4]);
    arm.attribute("WEIGHTS_1", &[[0.05, 0.2, 0.0, 0.0]; 4]);
    let (file, warnings) = arm.read().unwrap();
    assert_eq!((file.parts[0].mesh.joints[0], file.parts[0].mesh.weights[0]), ([0, 5, 2, 3], Vec4::splat(0.25)));
    assert!(warnings[0].contains("more than four joints"), "{warnings:?}");
}

#[test]
fn the_cheap_bound_holds_every_posed_vertex() {
    let mut random = fastrand::Rng::with_seed(7);
    let mut vector = || Vec3::from_array([(); 3].map(|()| random.f32() * 2.0 - 1.0));
    let mut mesh = Shape::Torus.mesh();
    let mut target = MorphTarget::default();
    for vertex in &mesh.vertices {
        let weights = vector().abs().extend(0.0);
        mesh.weights.push(weights / weights.element_sum());
        mesh.joints.push([0, 1, 2, 0].map(|it| it + 2 * u16::from(vertex.position.x > 0.0)));
        target.positions.push(vector() * 0.2);
    }
    mesh.morph_targets.push(target);
    let bounds = PoseBounds::new(&mesh);
    for joints in [0, 5].repeat(20) {
        let joint =
            |_| Affine3A::from_scale_rotation_translation(vector() * 2.0, Quat::from_scaled_axis(vector()), vector());
        let pose = Pose::new((0..joints).map(joint).collect(), vec![vector().x * 3.0]);
        let (cheap, exact) = (bounds.posed(&pose).unwrap(), mesh.deformed(&pose).bounds().unwrap());
        assert!(
            cheap.min.cmple(exact.min + 1e-5).all() && cheap.max.cmpge(exact.max - 1e-5).all(),
            "{cheap:?} {exact:?}"
        );
        assert!(cheap.radius() < 4.0 * exact.radius(), "{cheap:?} {exact:?}");
    }
}
