//! CLAP's entry point. It hands out the framework's plugin, as `nice_export_clap!` would, with
//! [`timing`] in front of its `process`, [`latency`] in front of its `activate`, and [`extensions`] in
//! front of its extensions.

#![expect(unsafe_code)]

mod extensions;
mod latency;
mod timing;

use std::ffi::{CStr, c_char, c_void};
use std::ptr::{self, null};
use std::sync::{Arc, LazyLock};

use clap_sys::ext::state::{CLAP_EXT_STATE, clap_host_state};
use nice_plug::wrapper::clap::{
    CLAP_PLUGIN_FACTORY_ID, CLAP_VERSION, PluginDescriptor, Wrapper, clap_host, clap_plugin,
    clap_plugin_descriptor, clap_plugin_entry, clap_plugin_factory,
};
use nice_plug::wrapper::setup_logger;

use super::Glottis;
use super::project::Project;

#[unsafe(export_name = "clap_entry")]
#[used]
static ENTRY: clap_plugin_entry = clap_plugin_entry {
    clap_version: CLAP_VERSION,
    init: Some(init),
    deinit: Some(deinit),
    get_factory: Some(factory),
};

static FACTORY: clap_plugin_factory = clap_plugin_factory {
    get_plugin_count: Some(count),
    get_plugin_descriptor: Some(descriptor),
    create_plugin: Some(create),
};

static DESCRIPTOR: LazyLock<PluginDescriptor> =
    LazyLock::new(PluginDescriptor::for_plugin::<Glottis>);

extern "C" fn init(_path: *const c_char) -> bool {
    setup_logger::<Glottis>();
    true
}

extern "C" fn deinit() {}

unsafe extern "C" fn factory(id: *const c_char) -> *const c_void {
    // SAFETY: the host passes a C string.
    let is_wanted = !id.is_null() && unsafe { CStr::from_ptr(id) } == CLAP_PLUGIN_FACTORY_ID;
    if is_wanted { ptr::from_ref(&FACTORY).cast() } else { null() }
}

extern "C" fn count(_: *const clap_plugin_factory) -> u32 {
    1
}

extern "C" fn descriptor(
    _: *const clap_plugin_factory,
    index: u32,
) -> *const clap_plugin_descriptor {
    if index == 0 { DESCRIPTOR.clap_plugin_descriptor() } else { null() }
}

unsafe extern "C" fn create(
    _: *const clap_plugin_factory,
    host: *const clap_host,
    id: *const c_char,
) -> *const clap_plugin {
    // SAFETY: the host passes a C string.
    if host.is_null() || id.is_null() || unsafe { CStr::from_ptr(id) } != DESCRIPTOR.clap_id() {
        return null();
    }
    // SAFETY: a host outlives its plugins.
    let (wrapper, window) = Glottis::made_by(|| unsafe { Wrapper::<Glottis>::new(host) });
    window.project.connect(Some(Arc::new(Host(host))));
    timing::guard(&mut wrapper.clap_plugin.borrow_mut());
    latency::guard(&mut wrapper.clap_plugin.borrow_mut());
    extensions::correct(&mut wrapper.clap_plugin.borrow_mut());
    let plugin = wrapper.clap_plugin.as_ptr();
    // The plugin's `destroy` takes this reference back.
    let _ = Arc::into_raw(wrapper);
    plugin
}

struct Host(*const clap_host);

// SAFETY: it is only used on the host's main thread, while the editor of its plugin is open.
unsafe impl Send for Host {}
// SAFETY: as for `Send`.
unsafe impl Sync for Host {}

impl Project for Host {
    fn mark_changed(&self) -> bool {
        // SAFETY: a host outlives its plugins, and an extension has the type that its ID stands for.
        unsafe {
            let state =
                (*self.0).get_extension.map_or(null(), |it| it(self.0, CLAP_EXT_STATE.as_ptr()));
            let mark = state.cast::<clap_host_state>().as_ref().and_then(|state| state.mark_dirty);
            mark.map(|mark| mark(self.0)).is_some()
        }
    }
}
