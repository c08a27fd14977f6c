// Drives a peer's voices as the benchmark drives ours.
//
//   PEER time RATE BLOCK BLOCKS HZ...   sings with vibrato, and prints the CPU seconds that it took
//   PEER tone RATE BLOCK BLOCKS HZ...   sings steadily, and writes the samples as raw floats
//
// A Voice is made from (rate, block, hz, vibrato), and `add_to(mix)` adds its next block.

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <ctime>
#include <memory>
#include <string>
#include <vector>

template <class Voice> int run(int argc, char **argv) {
    if (argc < 6) return EXIT_FAILURE;
    const bool timed = argv[1] == std::string("time");
    const int rate = std::atoi(argv[2]), block = std::atoi(argv[3]), blocks = std::atoi(argv[4]);
    std::vector<std::unique_ptr<Voice>> voices;
    for (int i = 5; i < argc; i++)
        voices.push_back(std::make_unique<Voice>(rate, block, std::atof(argv[i]), timed));

    std::vector<float> mix(block);
    volatile float heard = 0;
    const auto sing = [&](int count) {
        while (count-- > 0) {
            std::fill(mix.begin(), mix.end(), 0.0f);
            for (auto &voice : voices) voice->add_to(mix);
            heard = heard + mix.back();
            if (!timed) std::fwrite(mix.data(), sizeof(float), block, stdout);
        }
    };

    if (timed) sing(rate / 10 / block); // Past the attack.
    const std::clock_t start = std::clock();
    sing(blocks);
    if (timed) std::printf("%.9f\n", double(std::clock() - start) / CLOCKS_PER_SEC);
    return EXIT_SUCCESS;
}
