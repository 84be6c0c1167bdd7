#include <benchmark/benchmark.h>

#include "member/detect/storage.h"
#include "member/verify/verify.h"
#include "support/invariants.h"

namespace cobfree::test {
namespace {

std::string cardsEndedBy(std::string_view lineEnd) {
  const std::array<std::string_view, 8> lines{
      " STEP.",      "* WHAT THIS STEP IS FOR.", "     IF STATE = \"READY\"", "         MOVE AMOUNT TO TOTAL",
      "     END-IF", "     ADD 1 TO COUNTER.",   "     DISPLAY \"A MESSAGE",  "-    \"GOES ON\"."};
  std::string text;
  for (std::size_t n = 0; n < 2000; ++n)
    text += fmt::format("{:06}{:<66}BENCH001{}", n, lines.at(n % lines.size()), lineEnd);
  return text;
}

const std::string kMember = cardsEndedBy("\n");

Source theMember() { return readMember(kMember, settingsOf()).source.value(); }

template <typename Work>
void measure(benchmark::State& state, Work work) {
  while (state.KeepRunning()) {
    Diagnostics diagnostics;
    if (!work(diagnostics)) state.SkipWithError("the stage failed");
  }
  state.SetBytesProcessed(state.iterations() * static_cast<std::int64_t>(kMember.size()));
}

void decodingText(benchmark::State& state) {
  measure(state, [](Diagnostics& diagnostics) { return decodeAsStored(kMember, {}, diagnostics).has_value(); });
}

void decodingEbcdic(benchmark::State& state) {
  Bytes records;
  Converter(*findEncoding("ibm-037")).fromUtf8(cardsEndedBy(""), records);
  measure(state, [&](Diagnostics& diagnostics) { return decodeAsStored(records.view(), {}, diagnostics).has_value(); });
}

void decodingAndReading(benchmark::State& state) {
  measure(state, [](Diagnostics&) { return !theMember().lines.empty(); });
}

void rewriting(benchmark::State& state) {
  const Source source = theMember();
  const Settings& settings = settingsOf();
  measure(state, [&](Diagnostics& diagnostics) {
    return rewriteToFree(source, settings, kNoNeighbours, diagnostics).has_value();
  });
}

void verifying(benchmark::State& state) {
  const Source source = theMember();
  const Settings& settings = settingsOf();
  const std::string result = convertBytes(kMember).bytes;
  measure(state, [&](Diagnostics& diagnostics) {
    return verifyResult(source, result, settings, Direction::ToFree, diagnostics).has_value();
  });
}

BENCHMARK(decodingText);
BENCHMARK(decodingEbcdic);
BENCHMARK(decodingAndReading);
BENCHMARK(rewriting);
BENCHMARK(verifying);

}  // namespace
}  // namespace cobfree::test
