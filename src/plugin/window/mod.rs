//! The editor in a host's window.
//!
//! nice-plug-egui neither stores a window's size nor says when it closes. So each opening gets a
//! new egui editor, at the size that the state holds, and closing is seen when that is dropped.

mod editor_host;
#[cfg(target_os = "linux")]
mod first_frame;
mod handle;
mod keyboard;
#[cfg(windows)]
mod library;
mod screen;

use std::error::Error;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex};

use atomic_float::AtomicF64;
use nice_plug::context::gui::GuiContext;
use nice_plug::editor::dpi::{LogicalSize, NativeSize};
use nice_plug::editor::{HostMethods, ParentWindowHandle, ResizeHint, SpawnedEditor};
use nice_plug_egui::baseview::{HandlerError, WindowSize};
use nice_plug_egui::{
    EguiEditorState, EguiNiceSettings, Frame, NiceEguiApp, RepaintNotifier, create_egui_editor,
};

use self::editor_host::EditorHost;
use self::handle::{OpenWindow, ThreadToken, ThreadWait, WindowHandle};
use self::keyboard::{Focus, KeyFilter, OfferedKeys};
use super::keys::EditorKeys;
use super::params::HostParams;
use super::project::{MainThread, ProjectLink};
use super::sync::lock;
use crate::editor::{self, Editor, History, Matcher, View};
use crate::engine::Monitor;

/// The editor's state that is kept while its window is closed.
#[derive(Clone, Default)]
pub struct Window {
    pub params: Arc<HostParams>,
    pub monitor: Arc<Monitor>,
    pub keys: Arc<EditorKeys>,
    pub repaint: RepaintNotifier,
    pub project: Arc<ProjectLink>,
    history: Arc<Mutex<History>>,
    matcher: Matcher,
    /// The pixels per point of the last window, and those that the host has suggested. Each is zero
    /// while there are none.
    scale: Arc<AtomicF64>,
    suggested_scale: Arc<AtomicF64>,
}

impl Window {
    /// The scale for a window that the system gives none. One that `is_open` has been told of it.
    pub fn suggest_scale(&self, scale: f64, is_open: bool) {
        self.suggested_scale.store(scale, Relaxed);
        if !is_open {
            self.scale.store(scale, Relaxed);
        }
    }

    /// The view that a window opens with at this scale.
    fn view_at(&self, scale: f64) -> View {
        let view = self.params.fields.view().usable();
        screen::size(scale).map_or(view, |screen| view.within(screen))
    }

    fn scale(&self) -> f64 {
        Some(self.scale.load(Relaxed)).filter(|&scale| scale > 0.0).unwrap_or_else(screen::scale)
    }
}

impl nice_plug::editor::Editor for Window {
    type Handle = WindowHandle;

    fn spawn(
        &self,
        parent: Option<ParentWindowHandle>,
        wait_for_parent: bool,
        fallback_scale: Option<f64>,
        context: GuiContext,
        host: Option<HostMethods>,
    ) -> Result<SpawnedEditor<Self::Handle>, Box<dyn Error>> {
        #[cfg(feature = "standalone")]
        if let Some(on_open) = super::standalone::ON_OPEN.get() {
            on_open();
        }
        #[cfg(windows)]
        library::keep_loaded();
        let (host, main_thread) = host.map(share_main_thread).unzip();
        let editor_host = Arc::new(EditorHost {
            context: context.clone(),
            params: self.params.clone(),
            keys: self.keys.clone(),
            monitor: self.monitor.clone(),
            project: self.project.clone(),
            main_thread: main_thread.filter(|_| cfg!(target_os = "linux")),
        });
        let view = self.view_at(self.scale());
        self.params.fields.set_view(view);
        let history = std::mem::take(&mut *lock(&self.history));
        let editor = Editor::new(editor_host.clone(), self.monitor.clone(), history)
            .with_matcher(self.matcher.clone());
        let (wait, token) = ThreadWait::new();
        let offered = Arc::<OfferedKeys>::default();
        let app = App {
            token: Some(token),
            editor,
            view,
            window: self.clone(),
            offered: offered.clone(),
            ctx: None,
            #[cfg(target_os = "linux")]
            first_frame: None,
        };

        let state =
            EguiEditorState::from_size(LogicalSize::new(view.width, view.height), view.zoom);
        let settings =
            EguiNiceSettings::new().with_tile("Glottis").with_resize_hint(self.resize_hint());
        let fallback_scale =
            Some(self.suggested_scale.load(Relaxed)).filter(|&it| it > 0.0).or(fallback_scale);
        let spawned = create_egui_editor(state, self.repaint.clone(), settings, app)
            .ok_or("egui made no editor")?
            .spawn(parent, wait_for_parent, fallback_scale, context, host)?;
        let scale = spawned.window.size().scale_factor;
        self.scale.store(scale, Relaxed);
        // On X11 the window library leaves a host's scale out of the first size. And only now is it known
        // how many points the screen has.
        let fitted = self.view_at(scale);
        if cfg!(target_os = "linux") && fitted.zoom == view.zoom {
            let size = fitted.size() * fitted.zoom;
            spawned.window.resize(LogicalSize::new(size.x, size.y))?;
        }
        Ok(SpawnedEditor {
            handle: WindowHandle { egui: spawned.handle, host: editor_host, offered },
            window: OpenWindow { window: spawned.window, _wait: wait },
        })
    }

    fn size(&self) -> NativeSize<u32> {
        let scale = self.scale();
        // An open window watches the monitor, and has the size that it was last given.
        let view =
            if self.monitor.is_watched() { self.params.fields.view() } else { self.view_at(scale) };
        let size = view.size() * view.zoom;
        NativeSize::from_size(LogicalSize::new(size.x, size.y).into(), scale)
    }

    fn resize_hint(&self) -> ResizeHint {
        // A window keeps this hint for life, through any change of zoom.
        handle::resize_hint(View::MIN_ZOOM)
    }
}

fn share_main_thread(host: HostMethods) -> (HostMethods, MainThread) {
    let main_thread = MainThread::new(host.main_thread_caller);
    (HostMethods { main_thread_caller: Box::new(main_thread.clone()), ..host }, main_thread)
}

struct App {
    token: Option<ThreadToken>,
    editor: Editor,
    view: View,
    window: Window,
    offered: Arc<OfferedKeys>,
    ctx: Option<egui::Context>,
    #[cfg(target_os = "linux")]
    first_frame: Option<first_frame::Reminder>,
}

impl NiceEguiApp for App {
    fn build(
        &mut self,
        ctx: egui::Context,
        _context: GuiContext,
        frame: &mut Frame,
    ) -> Result<(), HandlerError> {
        if let Some(token) = self.token.take() {
            token.keep();
        }
        #[cfg(target_os = "linux")]
        {
            self.first_frame = first_frame::Reminder::new(frame.baseview_window());
        }
        if cfg!(target_os = "macos") {
            // There the window library wakes for egui's requests, but does not draw. It does for these,
            // which take no delay: so it draws every frame while a cursor blinks or a tooltip waits.
            let repaint = self.window.repaint.clone();
            ctx.set_request_repaint_callback(move |_| repaint.request_repaint());
        }
        editor::apply_theme(&ctx);
        ctx.add_plugin(KeyFilter::new(self.offered.clone(), frame.baseview_window()));
        // egui's own zoom keys know no limits.
        ctx.options_mut(|options| options.zoom_with_keyboard = false);
        self.ctx = Some(ctx);
        Ok(())
    }

    fn ui(&mut self, ui: &mut egui::Ui, frame: &mut Frame) {
        #[cfg(target_os = "linux")]
        drop(self.first_frame.take());
        // While the window is open, it overrules the size in any state that is loaded.
        self.window.params.fields.set_view(self.view);
        self.editor.ui(ui);
        // When it opens zoomed, egui lays the first frame out at a size that it has made up.
        self.window.repaint.request_repaint_with(ui.ctx().cumulative_frame_nr() == 0);
        let focus = Focus::of(ui.ctx());
        self.offered.set_focus(focus);
        keyboard::keep_focus(ui.ctx(), frame.baseview_window());
        frame.set_key_capture(focus.capture(ui.input(|input| input.modifiers)));
    }

    fn resized(&mut self, size: WindowSize) {
        // The reported scale includes egui's zoom, which is 1 until the first frame.
        let zoom = self.ctx.as_ref().map_or(1.0, egui::Context::zoom_factor);
        let scale = size.scale_factor / f64::from(zoom);
        let points = size.physical.to_logical(scale * f64::from(self.view.zoom));
        (self.view.width, self.view.height) = (points.width, points.height);
        self.window.scale.store(scale, Relaxed);
        self.window.params.fields.set_view(self.view);
        self.window.repaint.request_repaint();
    }

    fn zoom_factor_changed(&mut self, zoom: f32) {
        self.view.zoom = zoom;
        self.window.params.fields.set_view(self.view);
    }
}

impl Drop for App {
    fn drop(&mut self) {
        *lock(&self.window.history) = self.editor.take_history();
    }
}
