//! Saying what is missing before Bevy panics over it.

use std::io::{self, Write};
use std::{env, panic, process};

use bevy::tasks::block_on;
use homeon_input::Error;

const NO_WINDOW: &str = "use --screenshot FILE.png or --record FILE.gif, which need no display";

/// Checks for a graphics driver, and for a display if there is to be a window. It must be called
/// before any thread is started.
pub fn check(needs_display: bool) -> Result<(), Error> {
    let is_set = |name| env::var_os(name).is_some_and(|value| !value.is_empty());
    let has_display = ["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"].into_iter().any(is_set);
    if needs_display && cfg!(target_os = "linux") && !has_display {
        return Err(Error::new("there is no display to open a window on").help(NO_WINDOW));
    }
    if cfg!(target_os = "linux") && !is_set("XDG_RUNTIME_DIR") {
        // Without it, as on a cluster, Mesa's look for Wayland prints errors that mean nothing.
        // SAFETY: there is no other thread yet.
        #[expect(unsafe_code)]
        unsafe {
            env::set_var("XDG_RUNTIME_DIR", env::temp_dir());
        }
    }
    let descriptor = wgpu::InstanceDescriptor::new_without_display_handle_from_env();
    let backends = descriptor.backends;
    if block_on(wgpu::Instance::new(descriptor).enumerate_adapters(backends)).is_empty() {
        return Err(Error::new("there is no graphics driver (Vulkan, Metal or DirectX 12)").help(
            "on Debian or Ubuntu, install libvulkan1 and mesa-vulkan-drivers, which also draw \
             without a GPU; `homeon run --plot FILE.svg` needs no driver",
        ));
    }
    Ok(())
}

/// Runs `open`, in which winit panics if it cannot reach the display or load a library for it.
pub fn explaining_panics<T>(open: impl FnOnce() -> T) -> T {
    let usual = panic::take_hook();
    panic::set_hook(Box::new(|panic| {
        let cause =
            panic.payload_as_str().and_then(|text| text.lines().next()).unwrap_or("unknown cause");
        let error = Error::new(format!("cannot open a window: {cause}")).help(format!(
            "check DISPLAY, and on Debian or Ubuntu install libx11-xcb1, libxcursor1, libxi6 and \
             libxkbcommon-x11-0; or {NO_WINDOW}"
        ));
        let _ = writeln!(io::stderr(), "error: {error}");
        process::exit(1);
    }));
    let opened = open();
    panic::set_hook(usual);
    opened
}
