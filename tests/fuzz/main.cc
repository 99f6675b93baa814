// The libFuzzer target. --reader=NAME picks the reader.
#include <socle/tests/fuzz/readers.h>

#include <algorithm>
#include <cstdint>
#include <random>

extern "C" std::size_t LLVMFuzzerMutate(std::uint8_t* data, std::size_t size, std::size_t most);

namespace {

std::string chosen_reader;

/// Random bytes seldom get past a parser, so these changes keep to whole numbers and lines.
void change(std::string& text, std::minstd_rand& random) {
  const auto anywhere = [&] { return random() % text.size(); };
  if (random() % 2 == 0) {
    constexpr std::array numbers{"0",    "1",     "-1",    "2",          "3",      "4",   "6",
                                 "0.5",  "1e-7",  "1e-12", "1e-50",      "1e-300", "1e6", "-1e15",
                                 "1e50", "1e308", "360",   "2147483647", "inf",    "nan"};
    const std::size_t start = text.find_first_of("0123456789", anywhere());
    if (start == std::string::npos) return;
    const std::size_t end = std::min(text.find_first_not_of("0123456789.e-", start), text.size());
    text.replace(start, end - start, numbers.at(random() % numbers.size()));
    return;
  }
  const auto line_start = [&] { return text.rfind('\n', anywhere()) + 1; };
  const std::size_t start = line_start();
  std::size_t end = start;
  for (auto lines = 1 + random() % 12; lines > 0; --lines) end = std::min(text.find('\n', end), text.size() - 1) + 1;
  if (random() % 2 == 0)
    text.erase(start, end - start);
  else
    text.insert(line_start(), text.substr(start, end - start));
}

}  // namespace

extern "C" int LLVMFuzzerInitialize(const int* count, char*** arguments) {
  constexpr std::string_view flag = "--reader=";
  for (int i = 1; i < *count; ++i)
    if (const std::string_view argument = (*arguments)[i]; argument.starts_with(flag))
      chosen_reader = argument.substr(flag.size());
  if (chosen_reader.empty()) throw std::invalid_argument("give --reader=model, expression, csv, dxf or mesh");
  return 0;
}

extern "C" std::size_t LLVMFuzzerCustomMutator(std::uint8_t* data, std::size_t size, std::size_t most, unsigned seed) {
  std::minstd_rand random(seed);
  if (size == 0 || random() % 3 == 0) return LLVMFuzzerMutate(data, size, most);
  std::string text(data, data + size);
  change(text, random);
  return std::copy_n(text.begin(), std::min(text.size(), most), data) - data;
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  socle::fuzz::feed(chosen_reader, std::string(data, data + size));
  return 0;
}
