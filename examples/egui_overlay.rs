//! An egui panel over a scene, with vsync, render scale and pass timings: `cargo run --example egui_overlay`.

use std::{error::Error, sync::Arc};

use skerry::{
    formats,
    glam::UVec2,
    render::{WindowFrame, WindowOptions, WindowRenderer},
    scene::{EguiOverlay, Scene},
};
use winit::{
    application::ApplicationHandler,
    event::WindowEvent,
    event_loop::{ActiveEventLoop, EventLoop},
    window::{Window, WindowId},
};

struct Running {
    window: Arc<Window>,
    renderer: WindowRenderer,
    input: egui_winit::State,
    overlays: EguiOverlay,
    scene: Scene,
    scale: f32,
    vsync: bool,
}

impl Running {
    fn new(event_loop: &ActiveEventLoop) -> Result<Self, Box<dyn Error>> {
        let window = Arc::new(event_loop.create_window(Window::default_attributes().with_title("Skerry"))?);
        let size = UVec2::new(window.inner_size().width, window.inner_size().height);
        let mut renderer = WindowRenderer::new(window.clone(), size, &WindowOptions::default())?;
        let scene = formats::load_scene(concat!(env!("CARGO_MANIFEST_DIR"), "/assets/scenes/still-life.toml"))?;
        // So that no later frame stalls on a pipeline, as when the scale first changes.
        renderer.renderer_mut().warm_up(std::slice::from_ref(&scene))?;
        let input =
            egui_winit::State::new(Default::default(), egui::ViewportId::ROOT, &*window, None, None, Some(4096));
        Ok(Self { window, renderer, input, overlays: EguiOverlay::default(), scene, scale: 1.0, vsync: true })
    }

    fn draw(&mut self) -> Result<(), Box<dyn Error>> {
        self.window.request_redraw();
        // Waiting first lets the frame show the very latest input.
        let Some(size) = self.renderer.wait_for_frame()? else { return Ok(()) };
        let context = self.input.egui_ctx().clone();
        let mut output = context.run_ui(self.input.take_egui_input(&self.window), |ui| {
            egui::Window::new("Frame").show(ui.ctx(), |ui| {
                ui.add(egui::Slider::new(&mut self.scale, 0.25..=1.0).text("Render scale"));
                ui.checkbox(&mut self.vsync, "Vsync");
                for (pass, time) in &self.renderer.renderer().statistics().pass_times {
                    ui.monospace(format!("{:7.2} ms  {pass}", time.as_secs_f64() * 1e3));
                }
            });
        });
        self.input.handle_platform_output(&self.window, std::mem::take(&mut output.platform_output));
        let overlay = self.overlays.overlay(&context, output, size);
        self.renderer.set_render_scale(self.scale);
        self.renderer.set_vsync(self.vsync);
        self.renderer.draw(WindowFrame::new(&self.scene).with_overlay(&overlay))?;
        Ok(())
    }
}

struct App(Result<Option<Running>, Box<dyn Error>>);

impl ApplicationHandler for App {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        self.0 = Running::new(event_loop).map(Some).inspect_err(|_| event_loop.exit());
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let Ok(Some(running)) = &mut self.0 else { return };
        let _ = running.input.on_window_event(&running.window, &event);
        match event {
            WindowEvent::Resized(size) => running.renderer.resize(UVec2::new(size.width, size.height)),
            WindowEvent::RedrawRequested => running.draw().unwrap_or_else(|error| self.0 = Err(error)),
            WindowEvent::CloseRequested => self.0 = Ok(None),
            _ => {}
        }
        if !matches!(self.0, Ok(Some(_))) {
            event_loop.exit();
        }
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut app = App(Ok(None));
    EventLoop::new()?.run_app(&mut app)?;
    app.0.map(drop)
}
