//! A window on Windows, and a mouse and a keyboard for it.

#![expect(unsafe_code, reason = "calls of the system, with handles that this thread owns")]

use std::ptr::{null, null_mut};

use clack_extensions::gui::{GuiApiType, GuiSize, Window};
use windows_sys::Win32::Foundation::HWND;
use windows_sys::Win32::Graphics::Gdi::{GetDC, ReleaseDC};
use windows_sys::Win32::Graphics::OpenGL::*;
use windows_sys::Win32::UI::Input::KeyboardAndMouse::*;
use windows_sys::Win32::UI::WindowsAndMessaging::*;
use windows_sys::w;

pub const API: GuiApiType = GuiApiType::WIN32;

/// The virtual-key codes.
pub mod keys {
    pub const A: u8 = b'A';
    pub const E: u8 = b'E';
    pub const L: u8 = b'L';
    pub const V: u8 = b'V';
    pub const SPACE: u8 = b' ';
    pub const ENTER: u8 = 0x0d;
    pub const ESCAPE: u8 = 0x1b;
    pub const SHIFT: u8 = 0x10;
    pub const CONTROL: u8 = 0x11;
}

pub struct SystemWindow {
    window: HWND,
    /// The keys that have reached it.
    pub pressed: Vec<u8>,
}

impl SystemWindow {
    pub fn new(size: GuiSize) -> Self {
        let class = WNDCLASSW {
            lpfnWndProc: Some(DefWindowProcW),
            lpszClassName: w!("Glottis tests"),
            ..Default::default()
        };
        let (name, style) = (class.lpszClassName, WS_POPUP | WS_VISIBLE | WS_CLIPCHILDREN);
        let (width, height, none) = (size.width as i32, size.height as i32, null_mut());
        let window = unsafe {
            RegisterClassW(&class);
            CreateWindowExW(0, name, name, style, 0, 0, width, height, none, none, none, null())
        };
        assert!(!window.is_null(), "there should be a desktop");
        unsafe { SetForegroundWindow(window) };
        Self { window, pressed: Vec::new() }
    }

    pub fn handle(&self) -> Window<'static, 'static> {
        unsafe { Window::from_win32_hwnd(self.window) }
    }

    /// The editor draws in here too. It may ask for frames without end, so the count is bounded.
    pub fn take_events(&mut self) {
        let mut message = MSG::default();
        for _ in 0..8 {
            if unsafe { PeekMessageW(&mut message, null_mut(), 0, 0, PM_REMOVE) } == 0 {
                return;
            }
            if message.hwnd == self.window && message.message == WM_KEYDOWN {
                self.pressed.push(message.wParam as u8);
            }
            unsafe {
                TranslateMessage(&message);
                DispatchMessageW(&message);
            }
        }
    }

    pub fn resize(&self, size: GuiSize) {
        let (width, height) = (size.width as i32, size.height as i32);
        unsafe { SetWindowPos(self.window, null_mut(), 0, 0, width, height, SWP_NOZORDER) };
    }

    /// What OpenGL has shown. The screen would not do: Wine 8 leaves such a child window black.
    pub fn picture(&self, size: GuiSize) -> Vec<[u8; 3]> {
        let (width, height) = (size.width as usize, size.height as usize);
        let mut pixels = vec![[0_u8; 3]; width * height];
        unsafe {
            let editor = GetWindow(self.window, GW_CHILD);
            let surface = GetDC(editor);
            let context = wglCreateContext(surface);
            assert!(wglMakeCurrent(surface, context) != 0, "the editor should use OpenGL");
            glPixelStorei(GL_PACK_ALIGNMENT, 1);
            // Software OpenGL leaves the picture in the back buffer, and the front one black.
            for buffer in [GL_FRONT, GL_BACK] {
                glReadBuffer(buffer);
                let target = pixels.as_mut_ptr().cast();
                glReadPixels(0, 0, width as i32, height as i32, GL_RGB, GL_UNSIGNED_BYTE, target);
                if pixels.iter().any(|&pixel| pixel != [0; 3]) {
                    break;
                }
            }
            wglMakeCurrent(null_mut(), null_mut());
            wglDeleteContext(context);
            ReleaseDC(editor, surface);
        }
        pixels.chunks(width).rev().flatten().copied().collect()
    }

    /// Virtual keys are the same letters in every layout that has them.
    pub fn use_layout(&self, _layout: &str) {}

    pub fn click(&mut self, (x, y): (i16, i16)) {
        unsafe { SetCursorPos(x.into(), y.into()) };
        for flags in [MOUSEEVENTF_MOVE, MOUSEEVENTF_LEFTDOWN, MOUSEEVENTF_LEFTUP] {
            unsafe { mouse_event(flags, 0, 0, 0, 0) };
            self.take_events();
        }
    }

    pub fn set_key(&mut self, key: u8, is_down: bool) {
        unsafe {
            let scan_code = MapVirtualKeyW(key.into(), MAPVK_VK_TO_VSC) as u8;
            keybd_event(key, scan_code, if is_down { 0 } else { KEYEVENTF_KEYUP }, 0);
        }
        self.take_events();
    }
}

impl Drop for SystemWindow {
    fn drop(&mut self) {
        unsafe { DestroyWindow(self.window) };
    }
}
