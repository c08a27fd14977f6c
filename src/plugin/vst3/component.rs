//! The framework's VST3 plugin, with a way to mark the project as changed, and with its own [`View`].

use std::ptr::null_mut;
use std::sync::Arc;

use nice_plug::wrapper::vst3::Wrapper;
use nice_plug::wrapper::vst3::vst3::Steinberg::Vst::ChannelContext::*;
use nice_plug::wrapper::vst3::vst3::Steinberg::Vst::*;
use nice_plug::wrapper::vst3::vst3::Steinberg::*;
use nice_plug::wrapper::vst3::vst3::{Class, ComPtr, ComRef};

use super::view::View;
use crate::plugin::Glottis;
use crate::plugin::project::Project;
use crate::plugin::window::Window;

pub struct Component {
    inner: Wrapper<Glottis>,
    window: Window,
}

impl Component {
    pub fn new() -> Self {
        let (inner, window) = Glottis::made_by(Wrapper::new);
        Self { inner, window }
    }
}

impl Drop for Component {
    fn drop(&mut self) {
        self.window.project.connect(None);
    }
}

impl Project for ComPtr<IComponentHandler2> {
    fn mark_changed(&self) -> bool {
        // SAFETY: this is the main thread.
        unsafe { self.setDirty(1) == kResultOk }
    }
}

impl Class for Component {
    type Interfaces = (
        IComponent,
        IEditController,
        IAudioProcessor,
        IMidiMapping,
        INoteExpressionController,
        IProcessContextRequirements,
        IUnitInfo,
        IInfoListener,
    );
}

forward! {
    IEditControllerTrait for Component, |this| &this.inner;
    setComponentState(state: *mut IBStream) -> tresult;
    setState(state: *mut IBStream) -> tresult;
    getState(state: *mut IBStream) -> tresult;
    getParameterCount() -> int32;
    getParameterInfo(index: int32, info: *mut ParameterInfo) -> tresult;
    getParamStringByValue(id: ParamID, value: ParamValue, text: *mut String128) -> tresult;
    getParamValueByString(id: ParamID, text: *mut TChar, value: *mut ParamValue) -> tresult;
    normalizedParamToPlain(id: ParamID, value: ParamValue) -> ParamValue;
    plainParamToNormalized(id: ParamID, value: ParamValue) -> ParamValue;
    getParamNormalized(id: ParamID) -> ParamValue;
    setParamNormalized(id: ParamID, value: ParamValue) -> tresult;
    {
        unsafe fn setComponentHandler(&self, handler: *mut IComponentHandler) -> tresult {
            // SAFETY: the host passes its handler, or null.
            unsafe {
                let second = ComRef::from_raw(handler).and_then(|it| it.cast::<IComponentHandler2>());
                self.window.project.connect(second.map(|it| Arc::new(it) as Arc<dyn Project>));
                self.inner.setComponentHandler(handler)
            }
        }

        unsafe fn createView(&self, name: FIDString) -> *mut IPlugView {
            // SAFETY: the framework gives up its reference to the view.
            let inner = unsafe { ComPtr::from_raw(self.inner.createView(name)) };
            let view = inner.and_then(|inner| View::around(inner, self.window.clone()));
            view.map_or(null_mut(), ComPtr::into_raw)
        }
    }
}

forward! {
    IPluginBaseTrait for Component, |this| &this.inner;
    initialize(context: *mut FUnknown) -> tresult;
    terminate() -> tresult;
}

forward! {
    IComponentTrait for Component, |this| &this.inner;
    getControllerClassId(id: *mut TUID) -> tresult;
    setIoMode(mode: IoMode) -> tresult;
    getBusCount(kind: MediaType, way: BusDirection) -> int32;
    getBusInfo(kind: MediaType, way: BusDirection, index: int32, info: *mut BusInfo) -> tresult;
    getRoutingInfo(input: *mut RoutingInfo, output: *mut RoutingInfo) -> tresult;
    activateBus(kind: MediaType, way: BusDirection, index: int32, is_on: TBool) -> tresult;
    setActive(is_on: TBool) -> tresult;
    setState(state: *mut IBStream) -> tresult;
    getState(state: *mut IBStream) -> tresult;
}

forward! {
    IAudioProcessorTrait for Component, |this| &this.inner;
    setBusArrangements(
        inputs: *mut SpeakerArrangement, input_count: int32,
        outputs: *mut SpeakerArrangement, output_count: int32
    ) -> tresult;
    getBusArrangement(way: BusDirection, index: int32, speakers: *mut SpeakerArrangement) -> tresult;
    canProcessSampleSize(size: int32) -> tresult;
    getLatencySamples() -> uint32;
    setupProcessing(setup: *mut ProcessSetup) -> tresult;
    setProcessing(is_on: TBool) -> tresult;
    process(data: *mut ProcessData) -> tresult;
    getTailSamples() -> uint32;
}

forward! {
    IMidiMappingTrait for Component, |this| &this.inner;
    getMidiControllerAssignment(bus: int32, channel: int16, number: CtrlNumber, id: *mut ParamID) -> tresult;
}

forward! {
    INoteExpressionControllerTrait for Component, |this| &this.inner;
    getNoteExpressionCount(bus: int32, channel: int16) -> int32;
    getNoteExpressionInfo(bus: int32, channel: int16, index: int32, info: *mut NoteExpressionTypeInfo) -> tresult;
    getNoteExpressionStringByValue(
        bus: int32, channel: int16, id: NoteExpressionTypeID, value: NoteExpressionValue, text: *mut String128
    ) -> tresult;
    getNoteExpressionValueByString(
        bus: int32, channel: int16, id: NoteExpressionTypeID, text: *const TChar, value: *mut NoteExpressionValue
    ) -> tresult;
}

forward! {
    IProcessContextRequirementsTrait for Component, |this| &this.inner;
    getProcessContextRequirements() -> uint32;
}

forward! {
    IUnitInfoTrait for Component, |this| &this.inner;
    getUnitCount() -> int32;
    getUnitInfo(index: int32, info: *mut UnitInfo) -> tresult;
    getProgramListCount() -> int32;
    getProgramListInfo(index: int32, info: *mut ProgramListInfo) -> tresult;
    getProgramName(list: ProgramListID, index: int32, name: *mut String128) -> tresult;
    getProgramInfo(list: ProgramListID, index: int32, attribute: Vst::CString, value: *mut String128) -> tresult;
    hasProgramPitchNames(list: ProgramListID, index: int32) -> tresult;
    getProgramPitchName(list: ProgramListID, index: int32, key: int16, name: *mut String128) -> tresult;
    getSelectedUnit() -> UnitID;
    selectUnit(id: UnitID) -> tresult;
    getUnitByBus(kind: MediaType, way: BusDirection, bus: int32, channel: int32, id: *mut UnitID) -> tresult;
    setUnitProgramData(list: int32, index: int32, data: *mut IBStream) -> tresult;
}

forward! {
    IInfoListenerTrait for Component, |this| &this.inner;
    setChannelContextInfos(list: *mut IAttributeList) -> tresult;
}
