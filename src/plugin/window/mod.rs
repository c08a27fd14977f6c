//! The editor in a host's window.
//!
//! nice-plug-egui neither stores a window's size nor says when it closes. So each opening gets a
//! new egui editor, at the size that the state holds, and closing is seen when that is dropped.

mod editor_host;
mod handle;
mod keyboard;
#[cfg(windows)]
mod library;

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
    history: Arc<Mutex<History>>,
    matcher: Matcher,
    /// The display's pixels per point, or zero until a window has been opened.
    scale: Arc<AtomicF64>,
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
        let view = self.params.fields.view().usable();
        self.params.fields.set_view(view);
        let editor_host = EditorHost {
            context: context.clone(),
            params: self.params.clone(),
            keys: self.keys.clone(),
            monitor: self.monitor.clone(),
        };
        let history = std::mem::take(&mut *lock(&self.history));
        let editor = Editor::new(Arc::new(editor_host), self.monitor.clone(), history)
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
        };

        let state =
            EguiEditorState::from_size(LogicalSize::new(view.width, view.height), view.zoom);
        let settings =
            EguiNiceSettings::new().with_tile("Glottis").with_resize_hint(self.resize_hint());
        let spawned = create_egui_editor(state, self.repaint.clone(), settings, app)
            .ok_or("egui made no editor")?
            .spawn(parent, wait_for_parent, fallback_scale, context, host)?;
        self.scale.store(spawned.window.size().scale_factor, Relaxed);
        Ok(SpawnedEditor {
            handle: WindowHandle { egui: spawned.handle, params: self.params.clone(), offered },
            window: OpenWindow { window: spawned.window, _wait: wait },
        })
    }

    fn size(&self) -> NativeSize<u32> {
        let view = self.params.fields.view();
        let size = view.size() * view.zoom;
        let scale = Some(self.scale.load(Relaxed)).filter(|&scale| scale > 0.0).unwrap_or(1.0);
        NativeSize::from_size(LogicalSize::new(size.x, size.y).into(), scale)
    }

    fn resize_hint(&self) -> ResizeHint {
        // A window keeps this hint for life, through any change of zoom.
        handle::resize_hint(1.0)
    }
}

struct App {
    token: Option<ThreadToken>,
    editor: Editor,
    view: View,
    window: Window,
    offered: Arc<OfferedKeys>,
    ctx: Option<egui::Context>,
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
        editor::apply_theme(&ctx);
        ctx.add_plugin(KeyFilter::new(self.offered.clone(), frame.baseview_window()));
        // egui's own zoom keys know no limits.
        ctx.options_mut(|options| options.zoom_with_keyboard = false);
        self.ctx = Some(ctx);
        Ok(())
    }

    fn ui(&mut self, ui: &mut egui::Ui, frame: &mut Frame) {
        // While the window is open, it overrules the size in any state that is loaded.
        self.window.params.fields.set_view(self.view);
        self.editor.ui(ui);
        // When it opens zoomed, egui lays the first frame out at a size that it has made up.
        self.window.repaint.request_repaint_with(ui.ctx().cumulative_frame_nr() == 0);
        let focus = Focus::of(ui.ctx());
        self.offered.set_focus(focus);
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
