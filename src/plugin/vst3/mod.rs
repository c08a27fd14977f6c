//! VST3's entry points. They hand out the framework's plugin, as `nice_export_vst3!` would, within a
//! [`Component`] that adds what that lacks.

#![expect(unsafe_code, reason = "VST3 is a C++ interface")]

/// Implements an interface by calling it on the object that `$target` gives for `$this`, but for the
/// methods that follow.
macro_rules! forward {
    (
        $interface:ident for $class:ty, |$this:ident| $target:expr;
        $($name:ident($($argument:ident: $kind:ty),*) -> $result:ty;)*
        $({ $($own:item)* })?
    ) => {
        impl $interface for $class {
            $(unsafe fn $name(&self, $($argument: $kind),*) -> $result {
                let $this = self;
                // SAFETY: these are the caller's own arguments.
                unsafe { $interface::$name($target, $($argument),*) }
            })*
            $($($own)*)?
        }
    };
}

mod component;
mod view;

use std::ffi::c_void;
use std::ptr::null_mut;

use nice_plug::wrapper::setup_logger;
use nice_plug::wrapper::vst3::PluginInfo;
use nice_plug::wrapper::vst3::vst3::Steinberg::*;
use nice_plug::wrapper::vst3::vst3::{Class, ComPtr, ComWrapper};

use self::component::Component;
use super::Glottis;

struct Factory(PluginInfo);

impl Class for Factory {
    type Interfaces = (IPluginFactory, IPluginFactory2, IPluginFactory3);
}

/// Writes the description of the class with this index.
unsafe fn describe<T>(index: int32, place: *mut T, description: T) -> tresult {
    if index != 0 || place.is_null() {
        return kInvalidArgument;
    }
    // SAFETY: the host passes room for it.
    unsafe { place.write(description) };
    kResultOk
}

// SAFETY, for all three: the host's pointers are what VST3 says they are.
impl IPluginFactoryTrait for Factory {
    unsafe fn getFactoryInfo(&self, info: *mut PFactoryInfo) -> tresult {
        unsafe { describe(0, info, self.0.create_factory_info()) }
    }

    unsafe fn countClasses(&self) -> int32 {
        1
    }

    unsafe fn getClassInfo(&self, index: int32, info: *mut PClassInfo) -> tresult {
        unsafe { describe(index, info, self.0.create_class_info()) }
    }

    unsafe fn createInstance(
        &self,
        class: FIDString,
        interface: FIDString,
        object: *mut *mut c_void,
    ) -> tresult {
        if object.is_null() || unsafe { class.cast::<[u8; 16]>().as_ref() } != Some(self.0.cid) {
            return kInvalidArgument;
        }
        let component = ComWrapper::new(Component::new());
        let Some(unknown) = component.as_com_ref::<FUnknown>() else { return kInternalError };
        unsafe {
            ((*(*unknown.as_ptr()).vtbl).queryInterface)(unknown.as_ptr(), interface.cast(), object)
        }
    }
}

impl IPluginFactory2Trait for Factory {
    unsafe fn getClassInfo2(&self, index: int32, info: *mut PClassInfo2) -> tresult {
        unsafe { describe(index, info, self.0.create_class_info_2()) }
    }
}

impl IPluginFactory3Trait for Factory {
    unsafe fn getClassInfoUnicode(&self, index: int32, info: *mut PClassInfoW) -> tresult {
        unsafe { describe(index, info, self.0.create_class_info_unicode()) }
    }

    unsafe fn setHostContext(&self, _context: *mut FUnknown) -> tresult {
        kResultOk
    }
}

#[unsafe(no_mangle)]
extern "system" fn GetPluginFactory() -> *mut IPluginFactory {
    let factory = ComWrapper::new(Factory(PluginInfo::for_plugin::<Glottis>()));
    factory.to_com_ptr().map_or(null_mut(), ComPtr::into_raw)
}

#[cfg_attr(windows, unsafe(export_name = "InitDll"))]
#[cfg_attr(target_os = "macos", unsafe(export_name = "bundleEntry"))]
#[cfg_attr(not(any(windows, target_os = "macos")), unsafe(export_name = "ModuleEntry"))]
extern "system" fn enter(#[cfg(not(windows))] _library: *mut c_void) -> bool {
    setup_logger::<Glottis>();
    true
}

#[cfg_attr(windows, unsafe(export_name = "ExitDll"))]
#[cfg_attr(target_os = "macos", unsafe(export_name = "bundleExit"))]
#[cfg_attr(not(any(windows, target_os = "macos")), unsafe(export_name = "ModuleExit"))]
extern "system" fn exit() -> bool {
    true
}
