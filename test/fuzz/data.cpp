#include "runtime/data/bindings.h"
#include "runtime/data/table_builder.h"
#include "runtime/data/write.h"
#include "test/fuzz/target.h"

#include <algorithm>

namespace spc::fuzz {
namespace {

/// A file's dense and sparse readings must agree.
void readBothWays(const data::Origin& origin) {
  constexpr uint64_t mostEntries = 1 << 16;
  static const abi::BaseField fields[] = {*abi::BaseField::named("goldilocks"),
                                          *abi::BaseField::named("bn254"), abi::BaseField::binary(8)};
  data::WarningSink render = [](const data::Warning& warning) { SPC_ASSERT(!warning.render().empty()); };
  abi::Shape shape = data::probeShape(origin, 2, render).extents;
  for (const abi::BaseField& field : fields) {
    abi::TableData sparse =
        data::readTable(origin, field, {.name = "t", .shape = shape, .sparse = true}, render);
    SPC_ASSERT(std::ranges::adjacent_find(sparse.positions, std::greater_equal()) == sparse.positions.end());
    SPC_ASSERT(sparse.positions.empty() || sparse.positions.back() < data::entryCount(shape));
    if (data::entryCount(shape) > mostEntries)
      continue;
    Buffer dense = data::readTable(origin, field, {.name = "t", .shape = shape}, render).words;
    Bytes expected(dense.size());
    size_t width = field.wordBytes();
    for (size_t i = 0; i < sparse.positions.size(); ++i) {
      SPC_ASSERT(abi::readWord(sparse.words.data() + i * width, width) < field.size());
      std::copy_n(sparse.words.data() + i * width, width, &expected[sparse.positions[i] * width]);
    }
    SPC_ASSERT(std::equal(expected.begin(), expected.end(), dense.data()));
  }
}

auto readerOf(const char* format) {
  return [format](std::string_view bytes) { readBothWays({fileHolding(bytes), data::formatNamed(format)}); };
}

/// The first line holds the columns to pick and then, after any `!`, the words of `--assume`.
auto readerWithOptions(const char* format) {
  return [format](std::string_view bytes) {
    std::string options(bytes.substr(0, bytes.find('\n')));
    size_t mark = options.find('!');
    data::Origin origin{.path = fileHolding(bytes.substr(std::min(bytes.size(), options.size() + 1))),
                        .format = data::formatNamed(format),
                        .columns = options.substr(0, mark)};
    if (mark != std::string::npos)
      origin.assumed.add(options.substr(mark + 1));
    readBothWays(origin);
  };
}

/// What is written of a run of bytes must read back as the same bytes, in any field.
auto readerOfBytes(const char* name) {
  return [format = data::formatNamed(name)](std::string_view content) {
    data::WarningSink none = [](const data::Warning&) { SPC_ASSERT(false); };
    uint64_t count = data::probeShape({fileHolding(content), format}, 1, none).extents[0];
    if (count == 0)
      return;
    for (const abi::BaseField& field : {*abi::BaseField::named("goldilocks"), abi::BaseField::binary(1)}) {
      abi::OutputSpec spec{"t", {count, field.isBinary ? 8U : 1U}};
      auto rewrite = [&](std::string_view text) {
        abi::TableData table = data::readTable({fileHolding(text), format}, field, data::asInput(spec), none);
        std::string written;
        data::Writer out([&](std::string_view piece) { written += piece; });
        data::writeTable(out, {field, spec, table}, format, "t");
        return written;
      };
      std::string written = rewrite(content);
      SPC_ASSERT(format->name == "bytes" ? written == content : rewrite(written) == written);
    }
  };
}

std::vector<std::string> byteSeeds() { return {"616263\n", "0x00ff 0XAB\r\n", "de:ad:be:ef", "\x93NUMPY"}; }

void readInputs(std::string_view bytes) {
  for (const auto& [name, binding] : data::bind({.inputFiles = {fileHolding(bytes)}}))
    readBothWays(binding.origin);
}

std::vector<std::string> npySeeds() {
  auto file = [](const std::string& type, const std::string& order, size_t itemBytes) {
    std::string header = "{'descr': '" + type + "', 'fortran_order': " + order + ", 'shape': (2, 3), }\n";
    return "\x93NUMPY" + littleEndian(uint16_t{1}, static_cast<uint16_t>(header.size())) + header +
           std::string(6 * itemBytes, 0);
  };
  return {file("<i8", "False", 8), file(">u2", "True", 2), file("<f2", "False", 2), file("<f8", "True", 8),
          file("|b1", "False", 1)};
}

std::vector<std::string> wtnsSeeds() {
  return {"wtns" + littleEndian(2U, 2U) + section(1, littleEndian(8U, goldilocks, 2U)) +
          section(2, littleEndian(uint64_t{1}, uint64_t{33}))};
}

} // namespace

Targets dataTargets() {
  return {{"delimited", {readerWithOptions("csv")}},
          {"json", {readerOf("json")}},
          {"inputs", {readInputs}},
          {"mtx", {readerOf("mtx")}},
          {"graph", {readerWithOptions("graph")}},
          {"bytes", {readerOfBytes("bytes"), byteSeeds}},
          {"hex", {readerOfBytes("hex"), byteSeeds}},
          {"npy", {readerOf("npy"), npySeeds}},
          {"wtns", {readerOf("wtns"), wtnsSeeds}}};
}

} // namespace spc::fuzz
