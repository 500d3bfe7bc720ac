//! The tables of a scene file that say what is out of doors: sky, fog, clouds, water and terrain.

use std::sync::Arc;

use glam::{Vec2, Vec3, Vec3Swizzles};
use toml::Spanned;

use super::{Reader, schema, set};
use crate::{
    formats::Error,
    scene::{
        Background, Clouds, Fog, Grass, GroundMaterial, HeightField, Panorama, Sand, Scene, Skybox, Sun, Terrain, Water,
    },
};

const DEFAULT_TERRAIN_SIZE: f32 = 100.0;
const DEFAULT_TERRAIN_HEIGHT: f32 = 20.0;

impl Reader<'_> {
    pub(super) fn outdoors(&mut self, file: &schema::File, scene: &mut Scene) -> Result<(), Error> {
        let environment = &mut scene.environment;
        if let Some(given) = &file.environment {
            environment.background = self.background(given)?;
            environment.ambient = given.get_ref().ambient.map(Into::into);
            set(&mut environment.haze, given.get_ref().haze);
            set(&mut environment.wind.direction, given.get_ref().wind);
            set(&mut environment.wind.strength, given.get_ref().wind_strength);
            environment.ground_color = given.get_ref().ground_color.map(Into::into);
            if environment.wind.direction == Vec2::ZERO {
                return Err(self
                    .error(given.span(), "`wind` is a direction, and cannot be zero; a calm is `wind_strength = 0`"));
            }
        }
        environment.fog = file.fog.as_ref().map(fog);
        // A sky has a sun, a moon and clouds in it, whether or not the file mentions them.
        let has_sky = matches!(environment.background, Background::Sky);
        let shadowless = has_sky.then(|| Clouds { shadows: false, ..Clouds::default() });
        environment.clouds =
            file.clouds.as_ref().map(clouds).or(shadowless).filter(|it| it.cover > 0.0 || it.cirrus > 0.0);
        scene.sun = file.sun.as_ref().map(|given| light(given, Sun::default())).or(has_sky.then(Sun::default));
        let usual_moon = scene.sun.unwrap_or_default().moon();
        scene.moon = has_sky.then(|| file.moon.as_ref().map_or(usual_moon, |given| light(given, usual_moon)));

        if let Some(extra) = file.water.get(Water::MAX_BODIES) {
            return Err(self.error(extra.span(), format!("a scene can have {} bodies of water", Water::MAX_BODIES)));
        }
        scene.waters = file.water.iter().map(|given| water(given.get_ref())).collect();
        if let Some(given) = &file.terrain {
            let known = self.library.terrain.clone().filter(|(known, _)| known == given);
            let terrain = known.map_or_else(|| self.terrain(given), |(_, terrain)| Ok(terrain))?;
            (self.library.terrain, scene.terrain) = (Some((given.clone(), terrain.clone())), Some(terrain));
        }
        Ok(())
    }

    fn background(&mut self, spanned: &Spanned<schema::Environment>) -> Result<Background, Error> {
        let given = spanned.get_ref();
        if given.studio == Some(true) {
            if given.skybox.is_some() || given.background.is_some() {
                return Err(self.error(spanned.span(), "a `studio` has no `background` or `skybox`"));
            }
            return Ok(Background::Skybox(Skybox::studio().with_luminance(given.skybox_luminance.map(f32::from))));
        }
        let Some(names) = &given.skybox else {
            return Ok(given.background.map_or(Background::Sky, |color| Background::Flat(color.into())));
        };
        if given.background.is_some() {
            return Err(self.error(names.span(), "there is a `background` or a `skybox`, not both"));
        }
        let known = self.library.panorama.clone().filter(|(known, _)| known == names.get_ref());
        let panorama = known.map_or_else(|| self.panorama(names).map(Arc::new), |(_, panorama)| Ok(panorama))?;
        self.library.panorama = Some((names.get_ref().clone(), panorama.clone()));
        Ok(Background::Skybox(Skybox { panorama, luminance: given.skybox_luminance.map(Into::into) }))
    }

    fn panorama(&mut self, names: &Spanned<schema::Names>) -> Result<Panorama, Error> {
        let mut pictures = Vec::new();
        for name in names.get_ref().as_slice() {
            pictures.extend(self.picture(Some(name), &names.span())?);
        }
        match <[_; 6]>::try_from(pictures) {
            Ok(faces) => Ok(Panorama::Cube(faces)),
            Err(mut pictures) if pictures.len() == 1 => Ok(Panorama::Equirectangular(pictures.remove(0))),
            Err(pictures) => {
                Err(self.error(names.span(), format!("a skybox is 1 picture or 6, not {}", pictures.len())))
            }
        }
    }

    fn terrain(&mut self, spanned: &Spanned<schema::Terrain>) -> Result<Terrain, Error> {
        let (given, span) = (spanned.get_ref(), &spanned.span());
        let (position, size) =
            (given.position.map_or(Vec3::ZERO, Into::into), given.size.map_or(DEFAULT_TERRAIN_SIZE, Into::into));
        let ground = match &given.height_map {
            Some(name) => {
                let heights = [position.y, position.y + given.height.map_or(DEFAULT_TERRAIN_HEIGHT, Into::into)];
                self.library
                    .files
                    .height_map(&self.document.path_of(name.get_ref()), position.xz(), size, heights)
                    .map_err(|error| self.error(name.span(), error))?
            }
            None => HeightField::from_fn(position.xz(), size, 1, |_| position.y),
        };
        let mut terrain = Terrain::new(Arc::new(ground));
        set(&mut terrain.micro_occlusion, given.micro_occlusion);
        terrain.blend_map = self.data(given.blend_map.as_ref(), span)?;
        if let Some(extra) = given.material.get(terrain.materials.len()) {
            return Err(self.error(extra.span(), "a terrain can have 4 materials"));
        }
        for (material, given) in Arc::make_mut(&mut terrain.materials).iter_mut().zip(&given.material) {
            *material = self.ground_material(given)?;
        }
        if let Some(spanned) = &given.sand {
            let sand = terrain.sand.insert(Sand::default());
            sand.map = self.data(spanned.get_ref().map.as_ref(), &spanned.span())?;
            set(&mut sand.color, spanned.get_ref().color);
        }
        if let Some(spanned) = &given.grass {
            let (grass, given) = (terrain.grass.insert(Grass::default()), spanned.get_ref());
            grass.map = self.data(given.map.as_ref(), &spanned.span())?;
            set(&mut grass.height, given.height);
            set(&mut grass.color, given.color);
            set(&mut grass.dry_color, given.dry_color);
            set(&mut grass.flowers, given.flowers);
        }
        Ok(terrain)
    }

    fn ground_material(&mut self, spanned: &Spanned<schema::GroundMaterial>) -> Result<GroundMaterial, Error> {
        let (given, span) = (spanned.get_ref(), &spanned.span());
        let mut material = GroundMaterial {
            color_map: self.picture(given.texture.as_ref(), span)?,
            normal_map: self.data(given.normal_map.as_ref(), span)?,
            roughness_map: self.data(given.roughness_map.as_ref(), span)?,
            ..GroundMaterial::default()
        };
        // A map is shown as it is, unless the file scales it.
        set(&mut material.color, given.color.map(Vec3::from).or(given.texture.as_ref().map(|_| Vec3::ONE)));
        set(&mut material.roughness, given.roughness.map(f32::from).or(given.roughness_map.as_ref().map(|_| 1.0)));
        set(&mut material.tile, given.tile);
        Ok(material)
    }
}

fn light(given: &schema::Sun, mut light: Sun) -> Sun {
    set(&mut light.direction, given.direction);
    set(&mut light.color, given.color);
    set(&mut light.lux, given.lux);
    set(&mut light.shadows, given.shadows);
    light
}

fn fog(given: &schema::Fog) -> Fog {
    let mut fog = Fog::default();
    set(&mut fog.density, given.density);
    set(&mut fog.level, given.level);
    set(&mut fog.height, given.height);
    fog
}

fn clouds(given: &schema::Clouds) -> Clouds {
    let mut clouds = Clouds::default();
    set(&mut clouds.cover, given.cover);
    set(&mut clouds.base, given.base);
    set(&mut clouds.thickness, given.thickness);
    set(&mut clouds.cirrus, given.cirrus);
    set(&mut clouds.wind, given.wind);
    set(&mut clouds.seed, given.seed);
    set(&mut clouds.shadows, given.shadows);
    clouds
}

fn water(given: &schema::Water) -> Water {
    let position = given.position.map_or(Vec3::ZERO, Into::into);
    let area = given.size.map(|size| [-0.5, 0.5].map(|side| position.xz() + Vec2::from(size) * side));
    let mut water = Water { level: position.y, area, ..Water::default() };
    set(&mut water.wave_height, given.wave_height);
    set(&mut water.wavelength, given.wavelength);
    set(&mut water.direction, given.direction);
    set(&mut water.ripples, given.ripples);
    set(&mut water.foam, given.foam);
    set(&mut water.color, given.color);
    set(&mut water.tint, given.tint);
    set(&mut water.clarity, given.clarity);
    set(&mut water.bed_color, given.bed_color);
    water
}
