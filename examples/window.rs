//! Opens a glTF or OBJ model in a window: `cargo run --example window -- MODEL`. Drag to orbit, and scroll to zoom.

use std::{error::Error, sync::Arc};

use skerry::{
    formats,
    glam::{Quat, UVec2, Vec2, Vec3},
    render::{WindowOptions, WindowRenderer},
    scene::{Camera, Object, Scene, Sun},
};
use winit::{
    application::ApplicationHandler,
    event::{MouseScrollDelta, WindowEvent},
    event_loop::{ActiveEventLoop, EventLoop},
    window::{Window, WindowId},
};

#[derive(Default)]
struct App {
    scene: Scene,
    /// Yaw and pitch, in radians.
    angles: Vec2,
    distance: f32,
    cursor: Vec2,
    is_dragging: bool,
    open: Option<(Arc<Window>, WindowRenderer)>,
    error: Option<Box<dyn Error>>,
}

impl App {
    fn open(&mut self, event_loop: &ActiveEventLoop) -> Result<(), Box<dyn Error>> {
        let window = Arc::new(event_loop.create_window(Window::default_attributes().with_title("Skerry"))?);
        let size = UVec2::new(window.inner_size().width, window.inner_size().height);
        self.open = Some((window.clone(), WindowRenderer::new(window, size, &WindowOptions::default())?));
        Ok(())
    }

    fn handle(&mut self, event_loop: &ActiveEventLoop, event: WindowEvent) -> Result<(), Box<dyn Error>> {
        let Some((window, renderer)) = &mut self.open else { return Ok(()) };
        match event {
            WindowEvent::CloseRequested => event_loop.exit(),
            WindowEvent::Resized(size) => renderer.resize(UVec2::new(size.width, size.height)),
            WindowEvent::MouseInput { state, .. } => self.is_dragging = state.is_pressed(),
            WindowEvent::MouseWheel { delta: MouseScrollDelta::LineDelta(_, y), .. } => {
                self.distance *= 0.9_f32.powf(y)
            }
            WindowEvent::CursorMoved { position, .. } => {
                let before = std::mem::replace(&mut self.cursor, Vec2::new(position.x as f32, position.y as f32));
                self.angles -= (self.cursor - before) * if self.is_dragging { 0.01 } else { 0.0 };
                self.angles.y = self.angles.y.clamp(-1.5, 1.5);
            }
            WindowEvent::RedrawRequested => {
                let turn = Quat::from_rotation_y(self.angles.x) * Quat::from_rotation_x(self.angles.y);
                self.scene.camera.eye = self.scene.camera.target + turn * Vec3::Z * self.distance;
                window.pre_present_notify();
                renderer.draw(&self.scene)?;
                window.request_redraw();
            }
            _ => {}
        }
        Ok(())
    }

    fn check(&mut self, event_loop: &ActiveEventLoop, outcome: Result<(), Box<dyn Error>>) {
        self.error = self.error.take().or(outcome.inspect_err(|_| event_loop.exit()).err());
    }
}

impl ApplicationHandler for App {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        let outcome = self.open(event_loop);
        self.check(event_loop, outcome);
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let outcome = self.handle(event_loop, event);
        self.check(event_loop, outcome);
    }

    fn exiting(&mut self, _: &ActiveEventLoop) {
        // The surface must go before the connection to the display does.
        self.open = None;
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args().nth(1).unwrap_or(concat!(env!("CARGO_MANIFEST_DIR"), "/assets/models/car.obj").into());
    let model = formats::load_model(path)?;
    let parts = model.objects(&model.rest_pose());
    let [min, max] = Object::extent(&parts).ok_or("the model is empty")?.map(|corner| corner.as_vec3());
    let camera = Camera::default().with_target(min.midpoint(max)).with_fov(40.0);
    let scene = Scene::default().with_scenery(parts).with_sun(Sun::default()).with_camera(camera);
    let mut app = App { scene, angles: Vec2::new(0.7, -0.3), distance: 1.5 * min.distance(max), ..App::default() };
    EventLoop::new()?.run_app(&mut app)?;
    app.error.map_or(Ok(()), Err)
}
