// A sawtooth through five band-pass filters: a tenor's /a/, without noise.
import("stdfaust.lib");
process = pm.SFFormantModelBP(4, 0, 0, hslider("hz", 220, 20, 4000, 0.001), 0.8);
