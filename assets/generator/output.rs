//! Saves models, materials and pictures.

use std::{
    fs,
    path::{Path, PathBuf},
};

use anyhow::Result;
use glam::{UVec2, Vec2, Vec3, Vec4};
use image::{
    DynamicImage, ImageBuffer, Luma, Rgba,
    codecs::png::{CompressionType, FilterType, PngEncoder},
};
use skerry::scene::Mesh;

use crate::{noise::tiling, obj};

pub struct Output(PathBuf);

impl Output {
    pub fn new(folder: &Path) -> Result<Self> {
        fs::create_dir_all(folder)?;
        Ok(Self(folder.into()))
    }

    /// A folder beside that of the models, for what the game does not load.
    pub fn beside(&self, name: &str) -> Result<PathBuf> {
        let folder = self.0.with_file_name(name);
        Ok(fs::create_dir_all(&folder).map(|()| folder)?)
    }

    /// A library `name.mtl` with the one material `name`, which has these statements.
    pub fn material(&self, name: &str, statements: &[&str]) -> Result<()> {
        Ok(fs::write(
            self.0.join(format!("{name}.mtl")),
            format!("# Vertex colours are linear\nnewmtl {name}\n{}\n", statements.join("\n")),
        )?)
    }

    pub fn model(&self, mesh: &Mesh, material: &str) -> Result<()> {
        self.assembly(&mesh.name, &[(mesh, material)])
    }

    /// A model of several meshes, each with its material.
    pub fn assembly(&self, name: &str, parts: &[(&Mesh, &str)]) -> Result<()> {
        Ok(fs::write(self.0.join(format!("{name}.obj")), obj::text(parts))?)
    }

    /// `linear` gives colour and opacity at each texel's centre; `uv` is zero at the top left.
    pub fn color_map(&self, name: &str, size: UVec2, linear: impl Fn(Vec2) -> Vec4) -> Result<()> {
        let encode = |it: f32| if it <= 0.003_130_8 { it * 12.92 } else { 1.055 * it.powf(1.0 / 2.4) - 0.055 };
        self.picture(name, size, |uv| {
            let color = linear(uv);
            color.truncate().map(encode).extend(color.w)
        })
    }

    /// The normals of a surface `extent` metres across, raised by `height` metres.
    pub fn normal_map(&self, name: &str, size: UVec2, extent: Vec2, height: impl Fn(Vec2) -> f32) -> Result<()> {
        let texel = size.as_vec2().recip();
        self.picture(name, size, |uv| {
            let rise = |axis: Vec2| {
                (height(uv + axis * texel * 0.6) - height(uv - axis * texel * 0.6)) / (axis * texel * 1.2).dot(extent)
            };
            (Vec3::new(-rise(Vec2::X), rise(Vec2::Y), 1.0).normalize() * 0.5 + 0.5).extend(1.0)
        })
    }

    /// For `Material::detail_map`. `grain` gives the height in metres at a point, and the share by which it is lighter.
    pub fn detail_map(&self, name: &str, grain: impl Fn(Vec3) -> (f32, f32)) -> Result<()> {
        const TILE: f32 = 0.4;
        const SIDE: u32 = 256;
        self.picture(name, UVec2::splat(SIDE), |uv| {
            let height = |offset: Vec2| tiling(uv + offset / SIDE as f32, TILE, |point| grain(point).0);
            let rise = |axis: Vec2| (height(axis * 0.6) - height(axis * -0.6)) / (1.2 * TILE / SIDE as f32);
            (Vec3::new(-rise(Vec2::X), rise(Vec2::Y), tiling(uv, TILE, |point| grain(point).1)) * 0.5 + 0.5).extend(1.0)
        })
    }

    pub fn grey_map(&self, name: &str, size: UVec2, value: impl Fn(Vec2) -> f32) -> Result<()> {
        let pixel = |x, y| Luma([(value(center_of(x, y, size)) * 63.0).round() as u8 * 4]);
        self.save(name, ImageBuffer::from_fn(size.x, size.y, pixel).into())
    }

    /// Sixteen bits of `shares`, from 0 to 1, rounded to `levels` of them so that the file is small.
    pub fn height_map(&self, name: &str, side: u32, levels: f32, shares: impl Fn(u32, u32) -> f32) -> Result<()> {
        let pixel = |x, y| Luma([((shares(x, y) * levels).round() * (65_536.0 / levels)) as u16]);
        self.save(name, ImageBuffer::from_fn(side, side, pixel).into())
    }

    fn picture(&self, name: &str, size: UVec2, value: impl Fn(Vec2) -> Vec4) -> Result<()> {
        // The last bit is lost in the textures' own grain, and costs a fifth of their size.
        let byte = |share: f32| ((share * 127.5).round() * 2.0) as u8;
        let image =
            ImageBuffer::from_fn(size.x, size.y, |x, y| Rgba(value(center_of(x, y, size)).to_array().map(byte)));
        let (is_opaque, image) = (image.pixels().all(|pixel| pixel[3] == 255), DynamicImage::from(image));
        self.save(name, if is_opaque { image.into_rgb8().into() } else { image })
    }

    fn save(&self, name: &str, image: DynamicImage) -> Result<()> {
        let mut png = Vec::new();
        image.write_with_encoder(PngEncoder::new_with_quality(
            &mut png,
            CompressionType::Best,
            FilterType::Adaptive,
        ))?;
        Ok(fs::write(self.0.join(name), png)?)
    }
}

fn center_of(x: u32, y: u32, size: UVec2) -> Vec2 {
    (UVec2::new(x, y).as_vec2() + 0.5) / size.as_vec2()
}
