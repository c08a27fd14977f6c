//! The VST3 plugin in the smallest host that can play it, for systems where pedalboard is not run.
//!
//! It loads the library that `GLOTTIS_VST3` names, or else the one that cargo built for this run.

#![expect(unsafe_code, reason = "VST3 is a C++ interface, and the library is this project's own")]

use std::ffi::c_void;
use std::mem::zeroed;
use std::ptr::null_mut;

use vst3::Steinberg::Vst::*;
use vst3::Steinberg::*;
use vst3::{Class, ComPtr, ComWrapper, Interface};

use crate::cue::Cue::On;
use crate::cue::key;
use crate::host::{Host, RATE, library};

const BLOCK: usize = 256;

struct Events(Vec<Event>);

impl Class for Events {
    type Interfaces = (IEventList,);
}

impl IEventListTrait for Events {
    unsafe fn getEventCount(&self) -> int32 {
        self.0.len() as int32
    }

    unsafe fn getEvent(&self, index: int32, event: *mut Event) -> tresult {
        unsafe { event.write(self.0[index as usize]) };
        kResultOk
    }

    unsafe fn addEvent(&self, _event: *mut Event) -> tresult {
        kResultFalse
    }
}

fn note_on(pitch: i16) -> Event {
    let (velocity, id) = (100.0 / 127.0, 1000 + i32::from(pitch));
    let note = NoteOnEvent { channel: 0, pitch, tuning: 0.0, velocity, length: 0, noteId: id };
    let kind = Event_::EventTypes_::kNoteOnEvent as u16;
    Event { r#type: kind, __field0: Event__type0 { noteOn: note }, ..unsafe { zeroed() } }
}

pub unsafe fn create(library: &libloading::Library) -> ComPtr<IComponent> {
    let start: &[u8] = cfg_select! {
        windows => b"InitDll",
        target_os = "macos" => b"bundleEntry",
        _ => b"ModuleEntry",
    };
    unsafe {
        assert!(library.get::<extern "C" fn(*mut c_void) -> bool>(start).unwrap()(null_mut()));
        let factory =
            library.get::<extern "system" fn() -> *mut IPluginFactory>(b"GetPluginFactory");
        let factory = ComPtr::from_raw(factory.unwrap()()).unwrap();
        let (mut class, mut component): (PClassInfo, _) = (zeroed(), null_mut());
        assert_eq!(factory.getClassInfo(0, &mut class), kResultOk);
        factory.createInstance(
            class.cid.as_ptr().cast(),
            IComponent::IID.as_ptr().cast(),
            &mut component,
        );
        ComPtr::from_raw(component.cast()).unwrap()
    }
}

/// The left channel, with the events in the first block.
fn play(mut events: Vec<Event>, blocks: usize) -> Vec<f32> {
    let mut played = Vec::new();
    unsafe {
        let library = libloading::Library::new(library("GLOTTIS_VST3")).unwrap();
        let component = create(&library);
        let processor = component.cast::<IAudioProcessor>().unwrap();
        let mut setup =
            ProcessSetup { maxSamplesPerBlock: BLOCK as i32, sampleRate: RATE as f64, ..zeroed() };
        assert_eq!(component.initialize(null_mut()), kResultOk);
        assert_eq!(processor.setupProcessing(&mut setup), kResultOk);
        assert_eq!(component.setActive(1), kResultOk);
        processor.setProcessing(1);
        for _ in 0..blocks {
            let mut sides = [[f32::NAN; BLOCK]; 2];
            let mut channels = sides.each_mut().map(|side| side.as_mut_ptr());
            let buffers = AudioBusBuffers__type0 { channelBuffers32: channels.as_mut_ptr() };
            let mut output = AudioBusBuffers { numChannels: 2, silenceFlags: 0, __field0: buffers };
            let events = ComWrapper::new(Events(std::mem::take(&mut events)));
            let mut data = ProcessData {
                numSamples: BLOCK as i32,
                numOutputs: 1,
                outputs: &mut output,
                inputEvents: events.as_com_ref::<IEventList>().unwrap().as_ptr(),
                ..zeroed()
            };
            assert_eq!(processor.process(&mut data), kResultOk);
            played.extend(sides[0]);
        }
        processor.setProcessing(0);
        component.setActive(0);
        component.terminate();
    }
    played
}

#[test]
fn the_vst3_sings_the_same_samples_as_the_clap() {
    let vst3 = play(vec![note_on(57), note_on(64)], 100);
    let clap = Host::new().play(vst3.len(), &[(0, On(key(57))), (0, On(key(64)))]).left;
    assert!(vst3.iter().any(|&sample| sample > 0.05));
    assert!(vst3 == clap);
}
