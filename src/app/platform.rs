//! The process's environment, and what only Windows needs: a console, a dialog and a way to free the pointer.

#[cfg(not(windows))]
pub use self::elsewhere::*;
#[cfg(windows)]
pub use self::windows::*;

/// spirq makes and drops thousands of errors, and under `RUST_BACKTRACE` each would walk the stack. Panics keep their
/// backtraces. Only before any thread is started.
#[allow(unsafe_code)]
pub fn skip_error_backtraces() {
    if std::env::var_os("RUST_LIB_BACKTRACE").is_none() {
        // SAFETY: there is no other thread to read the environment.
        unsafe { std::env::set_var("RUST_LIB_BACKTRACE", "0") };
    }
}

#[cfg(not(windows))]
mod elsewhere {
    pub fn attach_console() -> bool {
        true
    }

    pub fn show_dialog(_: &str) {}

    pub fn free_pointer() {}
}

#[cfg(windows)]
#[allow(unsafe_code)]
mod windows {
    use std::{io, os::windows::io::AsRawHandle, ptr};

    use windows_sys::{
        Win32::{
            System::Console::{ATTACH_PARENT_PROCESS, AttachConsole},
            UI::WindowsAndMessaging::{ClipCursor, MB_ICONERROR, MB_SETFOREGROUND, MessageBoxW},
        },
        core::w,
    };

    /// Prints from now on to the console that the program was started from, unless its output is redirected.
    /// Returns whether anyone can read standard error.
    pub fn attach_console() -> bool {
        // SAFETY: it takes no pointer. It fails, harmlessly, where there is no such console.
        unsafe { AttachConsole(ATTACH_PARENT_PROCESS) };
        !io::stderr().as_raw_handle().is_null()
    }

    /// Shows an error, and waits until it is dismissed.
    pub fn show_dialog(text: &str) {
        let text: Vec<u16> = text.encode_utf16().chain([0]).collect();
        // SAFETY: both strings end in a zero and outlive the call.
        unsafe {
            MessageBoxW(ptr::null_mut(), text.as_ptr(), w!("Skerry cannot go on"), MB_ICONERROR | MB_SETFOREGROUND)
        };
    }

    /// winit leaves the pointer confined if the window is inactive by then, as it is after the Windows key.
    pub fn free_pointer() {
        // SAFETY: null stands for the whole screen.
        unsafe { ClipCursor(ptr::null()) };
    }
}
