//! The aircraft's surfaces: a low-wing tail-dragger, 9.4 m in span, that flies toward -Z.

use std::f32::consts::{PI, TAU};

use glam::{FloatExt, Vec2, Vec3, Vec4};

/// The fuselage at stations along Z: half width, half height, and the height of its middle.
const STATIONS: [Vec4; 9] = [
    Vec4::new(-2.22, 0.0, 0.0, 0.0),
    Vec4::new(-2.2, 0.6, 0.62, 0.0),
    Vec4::new(-1.3, 0.64, 0.69, 0.0),
    Vec4::new(-0.2, 0.62, 0.7, 0.0),
    Vec4::new(0.9, 0.54, 0.68, 0.05),
    Vec4::new(2.1, 0.39, 0.53, 0.11),
    Vec4::new(3.2, 0.22, 0.35, 0.17),
    Vec4::new(4.0, 0.08, 0.2, 0.21),
    Vec4::new(4.12, 0.0, 0.0, 0.22),
];

/// `uv.x` runs from the firewall to the tail, and `uv.y` round from the belly.
pub fn fuselage(uv: Vec2) -> Vec3 {
    let last = STATIONS.len() - 1;
    let along = uv.x.clamp(0.0, 1.0) * last as f32;
    let index = (along as usize).min(last - 1);
    let (from, to, share) = (STATIONS[index], STATIONS[index + 1], along - index as f32);
    // The two ends are flat caps, which must not bend the curve between them.
    let slope = |at: usize| {
        (STATIONS[(at + 1).min(last - 1)] - STATIONS[(at - 1).max(1)])
            / if at == 1 || at == last - 1 { 1.0 } else { 2.0 }
    };
    let station = if index == 0 || index == last - 1 {
        from.lerp(to, share)
    } else {
        let bow = (slope(index) - (to - from)) * (1.0 - share) - (slope(index + 1) - (to - from)) * share;
        from.lerp(to, share) + bow * share * (1.0 - share)
    };
    let (sin, cos) = (uv.y.fract() * TAU).sin_cos();
    let square = |value: f32| value.signum() * value.abs().powf(0.88);
    Vec3::new(square(sin) * station.y, station.w - square(cos) * station.z, station.x)
}

/// A tapering aerofoil with a rounded tip.
#[derive(Clone, Copy)]
pub struct Foil {
    /// The middle of the root chord.
    root: Vec3,
    /// From there to the tip.
    span: Vec3,
    chords: [f32; 2],
    /// As shares of the chord.
    thickness: f32,
    camber: f32,
    /// The part of the chord that is modelled.
    pub section: [f32; 2],
}

pub const WING: Foil = Foil {
    root: Vec3::new(0.0, -0.46, -0.35),
    span: Vec3::new(4.7, 0.46, -0.1),
    chords: [2.15, 1.35],
    thickness: 0.15,
    camber: 0.025,
    section: [0.0, 1.0],
};
pub const TAILPLANE: Foil = Foil {
    root: Vec3::new(0.0, 0.3, 3.45),
    span: Vec3::new(1.75, 0.0, 0.15),
    chords: [1.2, 0.8],
    thickness: 0.09,
    camber: 0.0,
    section: [0.0, 1.0],
};
const UPRIGHT: Foil = Foil {
    root: Vec3::new(0.0, 0.05, 3.85),
    span: Vec3::new(0.0, 1.8, 0.3),
    chords: [1.75, 1.0],
    thickness: 0.08,
    camber: 0.0,
    section: [0.0, 1.0],
};
pub const FIN: Foil = Foil { section: [0.0, 0.48], ..UPRIGHT };
pub const RUDDER: Foil = Foil { section: [0.5, 1.0], ..UPRIGHT };

impl Foil {
    /// Shares of the span and the chord. `uv.x` runs to the tip, and `uv.y` from the trailing edge over the top and back.
    pub fn place(&self, uv: Vec2) -> Vec2 {
        let chord = 0.5 + 0.5 * (uv.y * TAU).cos();
        Vec2::new((uv.x.clamp(0.0, 1.0) * PI / 2.0).sin(), self.section[0].lerp(self.section[1], chord))
    }

    pub fn point(&self, uv: Vec2) -> Vec3 {
        let Vec2 { x: out, y: back } = self.place(uv);
        let chord = self.chords[0].lerp(self.chords[1], out) * (1.0 - out.powi(9)).max(0.0).sqrt();
        // The NACA four-digit thickness, with its trailing edge closed.
        let half = 5.0
            * self.thickness
            * (0.2969 * back.sqrt() - back * (0.126 + back * (0.3516 - back * (0.2843 - 0.1036 * back))));
        let rise = 4.0 * self.camber * back * (1.0 - back) + half * ((uv.y * TAU).sin() * 8.0).clamp(-1.0, 1.0);
        self.root + self.span * out + (Vec3::Z * (back - 0.5) + Vec3::Z.cross(self.span).normalize() * rise) * chord
    }
}

/// A teardrop, blunt toward -Z: `uv.x` runs along it and `uv.y` round it.
pub fn teardrop(uv: Vec2, center: Vec3, half: Vec3) -> Vec3 {
    let along = 0.5 - 0.5 * (uv.x * PI).cos();
    let girth = (along.sqrt() * (1.0 - along).max(0.0).powf(0.9)) / 0.402;
    center + half * (Vec2::from_angle(uv.y.fract() * TAU) * girth).extend(along * 2.0 - 1.0)
}

pub fn canopy(uv: Vec2) -> Vec3 {
    teardrop(uv, Vec3::new(0.0, 0.58, 0.55), Vec3::new(0.43, 0.6, 1.45))
}
