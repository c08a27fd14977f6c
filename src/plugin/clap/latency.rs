//! Tells a CLAP host of a new latency during `activate`, as CLAP demands.
//!
//! nice-plug 0.4.2 takes the plugin's latency only once it counts as active, and so asks for one more
//! restart. A latency that it is given earlier, it passes on at once.

#![expect(unsafe_code)]

use std::sync::OnceLock;

use clap_sys::plugin::clap_plugin;
use nice_plug::plugin::ParamValue;
use nice_plug::wrapper::clap::Wrapper;

use crate::engine::Param;
use crate::plugin::{Glottis, latency};

type Activate = unsafe extern "C" fn(*const clap_plugin, f64, u32, u32) -> bool;

/// nice-plug's own `activate`, which is the same for every instance.
static UNGUARDED: OnceLock<Activate> = OnceLock::new();

pub fn guard(plugin: &mut clap_plugin) {
    if let Some(unguarded) = plugin.activate.replace(activate) {
        UNGUARDED.get_or_init(|| unguarded);
    }
}

unsafe extern "C" fn activate(plugin: *const clap_plugin, rate: f64, min: u32, max: u32) -> bool {
    // SAFETY: the host passes its plugin, whose data is the framework's wrapper.
    let wrapper = unsafe {
        plugin.as_ref().and_then(|it| it.plugin_data.cast::<Wrapper<Glottis>>().as_ref())
    };
    let (Some(wrapper), Some(unguarded)) = (wrapper, UNGUARDED.get()) else { return false };
    if let Some(&ParamValue::F32(ms)) = wrapper.get_state_object().params.get(Param::Lookahead.id())
    {
        wrapper.set_latency_samples(latency::samples(ms, rate as f32));
    }
    // SAFETY: these are the host's own arguments.
    unsafe { unguarded(plugin, rate, min, max) }
}
