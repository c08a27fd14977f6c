// Faust's pm.SFFormantModelBP. Its vibrato moves only once a block, which is the cheapest way:
// a pitch that moved with every sample would retune the filters as often.

#include <cmath>

#include <faust/dsp/dsp.h>
#include <faust/gui/MapUI.h>
#include <faust/gui/meta.h>

#include "formant.h"
#include "harness.h"

class Voice {
  public:
    Voice(int rate, int block, double hz, bool vibrato)
        : hz(hz), depth(vibrato ? 0.02 : 0), step(2 * M_PI * 5.5 * block / rate), samples(block) {
        MapUI controls;
        model.init(rate);
        model.buildUserInterface(&controls);
        pitch = controls.getParamZone("hz");
    }

    void add_to(std::vector<float> &mix) {
        *pitch = hz * (1 + depth * std::sin(phase += step));
        float *output = samples.data();
        model.compute(mix.size(), nullptr, &output);
        for (size_t i = 0; i < mix.size(); i++) mix[i] += samples[i];
    }

  private:
    mydsp model;
    float *pitch;
    double hz, depth, step, phase = 0;
    std::vector<float> samples;
};

int main(int argc, char **argv) { return run<Voice>(argc, argv); }
