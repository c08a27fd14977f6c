//! The window in a VST3 host: its scale, and how the host learns of an edit.

#![expect(unsafe_code, reason = "VST3 is a C++ interface, and the library is this project's own")]

use std::cell::{Cell, RefCell};
use std::mem::zeroed;
use std::ptr::null_mut;
use std::thread;
use std::time::{Duration, Instant};

use clack_extensions::gui::GuiSize;
use vst3::Steinberg::Linux::*;
use vst3::Steinberg::Vst::*;
use vst3::Steinberg::*;
use vst3::{Class, ComPtr, ComRef, ComWrapper};

use crate::frame::{PATIENCE, SCREEN, SystemWindow, keys, shows_keys};
use crate::host::library;
use crate::vst3::create;

/// The host's side: its frame, its run loop and its handler.
#[derive(Default)]
struct Daw {
    /// The view that asked for a size, and that size.
    asked: Cell<Option<(usize, GuiSize)>>,
    handlers: RefCell<Vec<(ComPtr<IEventHandler>, FileDescriptor)>>,
    is_dirty: Cell<bool>,
}

impl Class for Daw {
    type Interfaces = (IPlugFrame, IRunLoop, IComponentHandler, IComponentHandler2);
}

/// Methods that accept anything.
macro_rules! accept {
    ($($name:ident($($kind:ty),*);)*) => {
        $(unsafe fn $name(&self, $(_: $kind),*) -> tresult { kResultOk })*
    };
}

impl IPlugFrameTrait for Daw {
    unsafe fn resizeView(&self, view: *mut IPlugView, rect: *mut ViewRect) -> tresult {
        self.asked.set(Some((view.addr(), size_of_rect(unsafe { *rect }))));
        kResultOk
    }
}

impl IRunLoopTrait for Daw {
    unsafe fn registerEventHandler(
        &self,
        handler: *mut IEventHandler,
        file: FileDescriptor,
    ) -> tresult {
        let handler = unsafe { ComRef::from_raw(handler) }.unwrap().to_com_ptr();
        self.handlers.borrow_mut().push((handler, file));
        kResultOk
    }

    accept! {
        unregisterEventHandler(*mut IEventHandler);
        registerTimer(*mut ITimerHandler, TimerInterval);
        unregisterTimer(*mut ITimerHandler);
    }
}

impl IComponentHandlerTrait for Daw {
    accept! {
        beginEdit(ParamID);
        performEdit(ParamID, ParamValue);
        endEdit(ParamID);
        restartComponent(int32);
    }
}

impl IComponentHandler2Trait for Daw {
    unsafe fn setDirty(&self, is_dirty: TBool) -> tresult {
        self.is_dirty.set(is_dirty != 0);
        kResultOk
    }

    accept! {
        requestOpenEditor(FIDString);
        startGroupEdit();
        finishGroupEdit();
    }
}

impl Daw {
    fn wait_until(&self, what: &str, mut is_done: impl FnMut() -> bool) {
        let start = Instant::now();
        while !is_done() {
            assert!(start.elapsed() < PATIENCE, "no {what}");
            for (handler, file) in self.handlers.borrow().clone() {
                unsafe { handler.onFDIsSet(file) };
            }
            thread::sleep(Duration::from_millis(20));
        }
    }
}

fn size_of_rect(rect: ViewRect) -> GuiSize {
    GuiSize { width: (rect.right - rect.left) as u32, height: (rect.bottom - rect.top) as u32 }
}

#[test]
#[ignore = "needs an X display"]
fn the_window_fills_its_frame_at_a_scale_from_before_or_after_it_opens_and_an_edit_is_told() {
    let _screen = SCREEN.lock();
    unsafe {
        let library = libloading::Library::new(library("GLOTTIS_VST3")).unwrap();
        let (component, daw) = (create(&library), ComWrapper::new(Daw::default()));
        let controller = component.cast::<IEditController>().unwrap();
        controller.setComponentHandler(daw.as_com_ref().unwrap().as_ptr());
        let view = ComPtr::from_raw(controller.createView(c"editor".as_ptr())).unwrap();
        let scale = view.cast::<IPlugViewContentScaleSupport>().unwrap();
        let size = || {
            let mut rect = zeroed();
            view.getSize(&mut rect);
            size_of_rect(rect)
        };

        assert_eq!(scale.setContentScaleFactor(1.2), kResultOk);
        assert_eq!(size(), GuiSize { width: 1488, height: 960 });
        let mut window = SystemWindow::new(size());
        view.setFrame(daw.as_com_ref().unwrap().as_ptr());
        assert_eq!(
            view.attached(window.id as usize as _, kPlatformTypeX11EmbedWindowID),
            kResultOk
        );
        daw.wait_until("keys", || shows_keys(&window.picture(size())));
        assert_eq!(size(), GuiSize { width: 1488, height: 960 });

        assert_eq!(scale.setContentScaleFactor(1.0), kResultOk);
        let usual = GuiSize { width: 1240, height: 800 };
        assert_eq!((size(), daw.asked.take()), (usual, Some((view.as_ptr().addr(), usual))));
        window.resize(usual);
        daw.wait_until("keys", || shows_keys(&window.picture(usual)));

        window.click((500, 100));
        daw.wait_until("edit", || {
            [true, false].into_iter().for_each(|is_down| window.set_key(keys::A, is_down));
            daw.is_dirty.get()
        });
        view.removed();
        view.setFrame(null_mut());
        daw.handlers.take();
    }
}
