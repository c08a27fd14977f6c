// STK's VoicForm: a looped pulse and noise through four formant filters.

#include <stk/VoicForm.h>

#include "harness.h"

class Voice : stk::VoicForm {
  public:
    Voice(int, int, double hz, bool vibrato) {
        setPhoneme("ahh");
        noteOn(hz, 0.8);
        if (!vibrato) {
            voiced_->setVibratoGain(0);
            voiced_->setRandomGain(0);
        }
    }

    void add_to(std::vector<float> &mix) {
        for (float &sample : mix) sample += VoicForm::tick();
    }
};

int main(int argc, char **argv) {
    if (argc > 2) stk::Stk::setSampleRate(std::atof(argv[2]));
    if (const char *folder = std::getenv("STK_RAWWAVES")) stk::Stk::setRawwavePath(folder);
    return run<Voice>(argc, argv);
}
