//! Screenshots and recordings, drawn into an image with no window.

use std::io::{self, Write};
use std::path::Path;
use std::sync::mpsc;

use bevy::prelude::*;
use bevy::render::RenderPlugin;
use bevy::render::pipelined_rendering::PipelinedRenderingPlugin;
use bevy::render::render_resource::{PollType, TextureFormat};
use bevy::render::renderer::RenderDevice;
use bevy::render::view::screenshot::{Screenshot, ScreenshotCaptured};
use bevy::window::ExitCondition;
use bevy::winit::WinitPlugin;
use homeon_input::{Error, write_whole};
use homeon_studio::Studio;
use serde_json::Value;

use crate::app::{self, Effort};
use crate::arguments::Arguments;
use crate::camera;
use crate::gif_writer::GifWriter;
use crate::resources::{FrameTime, Open};
use crate::view::View;

/// The time for which a recorded frame is shown, in hundredths of a second.
const FRAME_DELAY: u16 = 5;
const MAX_FRAMES: u64 = 400;
/// The first frames lack meshes, fonts and the panels' final sizes.
const WARM_UP_FRAMES: usize = 5;

/// The step to be at in this frame.
#[derive(Resource, Default)]
struct Due(u64);

struct Rig {
    app: App,
    target: Handle<Image>,
    sender: mpsc::Sender<Image>,
    pictures: mpsc::Receiver<Image>,
}

pub fn run(studio: Studio, view: View, arguments: &Arguments) -> Result<Value, Error> {
    let last = studio.scene().steps_in(arguments.seconds.unwrap_or(studio.scene().seconds()));
    let wanted = f64::from(FRAME_DELAY) / 100.0 * arguments.speed / studio.scene().period();
    let fewest = last.div_ceil(MAX_FRAMES);
    let stride = if wanted.is_finite() { (wanted.round() as u64).max(1) } else { fewest };
    let mut rig = Rig::new(studio, view, arguments.size());

    if let Some(path) = &arguments.record {
        if stride < fewest {
            let faster = fewest as f64 / wanted * arguments.speed;
            let _ = writeln!(
                io::stderr(),
                "Recording at {faster:.1} times real speed, to fit {MAX_FRAMES} frames."
            );
        }
        rig.record(path, last, stride.max(fewest), arguments.size())?;
    }
    if let Some(path) = &arguments.screenshot {
        rig.screenshot(path, last)?;
    }
    let world = rig.app.world();
    Ok(app::ending(world.resource::<Open>(), world.resource::<Effort>()))
}

fn play(due: Res<Due>, mut open: ResMut<Open>) {
    while open.timeline.episode().steps() < due.0 && !open.timeline.episode().has_ended() {
        open.timeline.step();
    }
}

impl Rig {
    fn new(mut studio: Studio, view: View, size: UVec2) -> Self {
        studio.player.is_playing = false;
        let plugins = app::default_plugins()
            .set(WindowPlugin {
                primary_window: None,
                exit_condition: ExitCondition::DontExit,
                ..default()
            })
            .set(RenderPlugin { synchronous_pipeline_compilation: true, ..default() })
            .disable::<WinitPlugin>()
            .disable::<PipelinedRenderingPlugin>()
            .disable::<bevy::app::TerminalCtrlCHandlerPlugin>();
        let mut app = App::new();
        app.add_plugins(plugins).init_resource::<Due>();
        app::assemble(&mut app, studio, view, play);
        app.finish();
        app.cleanup();

        let image = Image::new_target_texture(size.x, size.y, TextureFormat::Rgba8UnormSrgb, None);
        let target = app.world_mut().resource_mut::<Assets<Image>>().add(image);
        camera::spawn(app.world_mut(), target.clone().into());
        let (sender, pictures) = mpsc::channel();
        Self { app, target, sender, pictures }
    }

    fn screenshot(&mut self, path: &Path, step: u64) -> Result<(), Error> {
        write_whole(path, |file| {
            self.settle_at(step);
            self.shoot();
            let picture = self.collect()?.try_into_dynamic().map_err(io::Error::other)?.to_rgb8();
            let mut bytes = io::Cursor::new(Vec::new());
            let format = ImageFormat::Png.as_image_crate_format().expect("the feature is on");
            picture.write_to(&mut bytes, format).map_err(io::Error::other)?;
            file.write_all(bytes.get_ref())
        })
    }

    fn record(&mut self, path: &Path, last: u64, stride: u64, size: UVec2) -> Result<(), Error> {
        write_whole(path, |file| {
            let mut gif = GifWriter::new(io::BufWriter::new(file), size, FRAME_DELAY)?;
            self.settle_at(0);
            let period = self.app.world().resource::<Open>().scene().period();
            self.app.world_mut().resource_mut::<FrameTime>().0 = stride as f64 * period;
            // A picture arrives some frames after it is asked for, so several are on their way.
            let mut awaited = 0;
            for step in (0..last).step_by(stride as usize).chain([last]) {
                self.app.world_mut().resource_mut::<Due>().0 = step;
                self.shoot();
                awaited += 1;
                for picture in self.pictures.try_iter() {
                    gif.push(picture)?;
                    awaited -= 1;
                }
                if self.app.world().resource::<Open>().timeline.episode().has_ended() {
                    break;
                }
            }
            (0..awaited).try_for_each(|_| gif.push(self.collect()?))?;
            gif.finish()
        })
    }

    fn settle_at(&mut self, step: u64) {
        self.app.world_mut().resource_mut::<Due>().0 = step;
        // A long frame lets the camera catch up at once.
        self.app.world_mut().resource_mut::<FrameTime>().0 = 1000.0;
        (0..WARM_UP_FRAMES).for_each(|_| self.frame());
    }

    fn shoot(&mut self) {
        let sender = self.sender.clone();
        let keep = move |shot: On<ScreenshotCaptured>| drop(sender.send(shot.image.clone()));
        self.app.world_mut().spawn(Screenshot::image(self.target.clone())).observe(keep);
        self.frame();
    }

    fn collect(&mut self) -> io::Result<Image> {
        for _ in 0..100 {
            match self.pictures.try_recv() {
                Ok(picture) => return Ok(picture),
                Err(_) => self.frame(),
            }
        }
        Err(io::Error::other("the graphics driver returned no picture"))
    }

    fn frame(&mut self) {
        self.app.update();
        // A failure shows as a picture that does not come.
        let _ = self
            .app
            .world()
            .resource::<RenderDevice>()
            .wgpu_device()
            .poll(PollType::wait_indefinitely());
    }
}
