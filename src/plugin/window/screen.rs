//! The size and the scale of the main screen, which the window library does not tell.

#![cfg_attr(not(target_os = "linux"), expect(unsafe_code))]

use egui::{Vec2, vec2};

/// In points, if there are `scale` pixels to each.
pub fn size(scale: f64) -> Option<Vec2> {
    let (width, height) = pixels()?;
    let scale = if cfg!(target_os = "macos") { 1.0 } else { scale as f32 };
    Some(vec2(width, height) / scale).filter(|size| size.min_elem() > 0.0)
}

/// The pixels to a point, as far as that is known without a window.
pub fn scale() -> f64 {
    cfg_select! {
        // SAFETY: it takes nothing.
        windows => f64::from(unsafe { windows_sys::Win32::UI::HiDpi::GetDpiForSystem() }.max(96)) / 96.0,
        _ => 1.0,
    }
}

#[cfg(target_os = "linux")]
fn pixels() -> Option<(f32, f32)> {
    use x11rb::connection::Connection;
    let (x11, screen) = x11rb::rust_connection::RustConnection::connect(None).ok()?;
    let screen = x11.setup().roots.get(screen)?;
    Some((screen.width_in_pixels.into(), screen.height_in_pixels.into()))
}

#[cfg(windows)]
fn pixels() -> Option<(f32, f32)> {
    use windows_sys::Win32::UI::WindowsAndMessaging::{GetSystemMetrics, SM_CXSCREEN, SM_CYSCREEN};
    // SAFETY: it takes any number.
    Some(unsafe { (GetSystemMetrics(SM_CXSCREEN) as f32, GetSystemMetrics(SM_CYSCREEN) as f32) })
}

/// In spite of their names, these give points.
#[cfg(target_os = "macos")]
fn pixels() -> Option<(f32, f32)> {
    #[link(name = "CoreGraphics", kind = "framework")]
    unsafe extern "C" {
        safe fn CGMainDisplayID() -> u32;
        safe fn CGDisplayPixelsWide(display: u32) -> usize;
        safe fn CGDisplayPixelsHigh(display: u32) -> usize;
    }
    let display = CGMainDisplayID();
    Some((CGDisplayPixelsWide(display) as f32, CGDisplayPixelsHigh(display) as f32))
}

#[cfg(not(any(windows, target_os = "linux", target_os = "macos")))]
fn pixels() -> Option<(f32, f32)> {
    None
}
