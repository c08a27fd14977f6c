//! Keeps a VST3 host's frame the size of the window at any scale.
//!
//! nice-plug 0.4.2 refuses a scale before the window is open, and asks for no new frame after one. It
//! also drops a window's request for another size while that is opening, as on a scaled display of Windows.

use std::cell::{Cell, RefCell};
use std::ffi::c_void;
use std::ptr::null_mut;

use nice_plug::wrapper::vst3::vst3::Steinberg::IPlugViewContentScaleSupport_::ScaleFactor;
use nice_plug::wrapper::vst3::vst3::Steinberg::Linux::*;
use nice_plug::wrapper::vst3::vst3::Steinberg::*;
use nice_plug::wrapper::vst3::vst3::{Class, ComPtr, ComRef, ComWrapper};

use crate::plugin::window::Window;

/// All of its methods are for the host's main thread.
pub struct View {
    inner: ComPtr<IPlugView>,
    window: Window,
    /// Itself, as the host knows it.
    own: Cell<*mut IPlugView>,
    frame: RefCell<Option<ComPtr<IPlugFrame>>>,
}

impl Class for View {
    type Interfaces = (IPlugView, IPlugViewContentScaleSupport);
}

impl View {
    pub fn around(inner: ComPtr<IPlugView>, window: Window) -> Option<ComPtr<IPlugView>> {
        let view = ComWrapper::new(Self {
            inner,
            window,
            own: null_mut::<IPlugView>().into(),
            frame: None.into(),
        });
        view.to_com_ptr::<IPlugView>().inspect(|own| view.own.set(own.as_ptr()))
    }

    /// Asks for a new frame if `change` gives the window another size.
    fn keeping_frame(&self, change: impl FnOnce() -> tresult) -> tresult {
        let size = || {
            let mut rect = ViewRect { left: 0, top: 0, right: 0, bottom: 0 };
            // SAFETY: there is room for a rectangle.
            unsafe { self.inner.getSize(&mut rect) };
            rect
        };
        let (before, result, mut after) = (size(), change(), size());
        let frame = self.frame.borrow().clone();
        if let Some(frame) =
            frame.filter(|_| (before.right, before.bottom) != (after.right, after.bottom))
        {
            // SAFETY: the frame is this view's.
            unsafe { frame.resizeView(self.own.get(), &mut after) };
        }
        result
    }
}

forward! {
    IPlugViewTrait for View, |this| &this.inner;
    isPlatformTypeSupported(kind: FIDString) -> tresult;
    removed() -> tresult;
    onWheel(distance: f32) -> tresult;
    onKeyDown(key: char16, code: int16, modifiers: int16) -> tresult;
    onKeyUp(key: char16, code: int16, modifiers: int16) -> tresult;
    getSize(size: *mut ViewRect) -> tresult;
    onSize(size: *mut ViewRect) -> tresult;
    onFocus(has_focus: TBool) -> tresult;
    canResize() -> tresult;
    checkSizeConstraint(size: *mut ViewRect) -> tresult;
    {
        unsafe fn attached(&self, parent: *mut c_void, kind: FIDString) -> tresult {
            // SAFETY: these are the host's own arguments.
            self.keeping_frame(|| unsafe { self.inner.attached(parent, kind) })
        }

        unsafe fn setFrame(&self, frame: *mut IPlugFrame) -> tresult {
            // SAFETY: the host passes its frame, or null.
            let host = unsafe { ComRef::from_raw(frame) }.map(|frame| frame.to_com_ptr());
            self.frame.replace(host.clone());
            let frame = host.and_then(|host| Frame::around(host, self.own.get()));
            // SAFETY: the framework takes a reference of its own.
            unsafe { self.inner.setFrame(frame.as_ref().map_or(null_mut(), ComPtr::as_ptr)) }
        }
    }
}

impl IPlugViewContentScaleSupportTrait for View {
    unsafe fn setContentScaleFactor(&self, scale: ScaleFactor) -> tresult {
        // On macOS, sizes are in points.
        if cfg!(target_os = "macos") || !(0.25..=8.0).contains(&scale) {
            return kResultFalse;
        }
        self.keeping_frame(|| {
            let inner = self.inner.cast::<IPlugViewContentScaleSupport>();
            // SAFETY: this is the host's own argument.
            let is_open =
                inner.is_some_and(|it| unsafe { it.setContentScaleFactor(scale) } == kResultOk);
            self.window.suggest_scale(scale.into(), is_open);
            kResultOk
        })
    }
}

/// The host's frame as the framework sees it. A host takes requests only for the view that it knows.
/// `R` is the run loop that a frame has on Linux.
struct Frame<R> {
    host: ComPtr<IPlugFrame>,
    view: *mut IPlugView,
    run_loop: R,
}

impl Frame<()> {
    fn around(host: ComPtr<IPlugFrame>, view: *mut IPlugView) -> Option<ComPtr<IPlugFrame>> {
        match host.cast::<IRunLoop>() {
            Some(run_loop) => ComWrapper::new(Frame { host, view, run_loop }).to_com_ptr(),
            None => ComWrapper::new(Frame { host, view, run_loop: () }).to_com_ptr(),
        }
    }
}

impl Class for Frame<()> {
    type Interfaces = (IPlugFrame,);
}

impl Class for Frame<ComPtr<IRunLoop>> {
    type Interfaces = (IPlugFrame, IRunLoop);
}

impl<R> IPlugFrameTrait for Frame<R> {
    unsafe fn resizeView(&self, _inner: *mut IPlugView, size: *mut ViewRect) -> tresult {
        // SAFETY: the framework asks only while the window is open, and so while the host holds its view.
        unsafe { self.host.resizeView(self.view, size) }
    }
}

forward! {
    IRunLoopTrait for Frame<ComPtr<IRunLoop>>, |this| &this.run_loop;
    registerEventHandler(handler: *mut IEventHandler, file: FileDescriptor) -> tresult;
    unregisterEventHandler(handler: *mut IEventHandler) -> tresult;
    registerTimer(handler: *mut ITimerHandler, milliseconds: TimerInterval) -> tresult;
    unregisterTimer(handler: *mut ITimerHandler) -> tresult;
}
