#include "runtime/entry/cli/ipcp/verifier/view_recorder.h"

#include "runtime/base/console/command.h"
#include "runtime/base/text/excerpt.h"
#include "runtime/ipcp/verifier/layout.h"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

namespace spc::ipcp {
namespace {

constexpr unsigned transcriptVersion = 1;

/// An element of a proper extension is the list of its coordinates.
console::Json jsonOf(const Elements& elements) {
  console::Json items = console::Json::array();
  for (const Element& element : elements) {
    console::Json coordinates;
    for (const mpz_class& coordinate : element.coordinates())
      coordinates.push_back(coordinate.get_str());
    items.push_back(std::move(coordinates.size() == 1 ? coordinates[0] : coordinates));
  }
  return items;
}

std::string textOf(const Table& values) {
  constexpr uint64_t mostShown = 12;
  std::vector<std::string> items;
  for (uint64_t i = 0; i < std::min(values.size(), mostShown); ++i)
    items.push_back(values[i].toString());
  if (values.size() > mostShown)
    items.push_back(fmt::format("and {} more", values.size() - mostShown));
  return values.size() == 1 ? items[0] : fmt::format("({})", fmt::join(items, ", "));
}

std::string placeOf(const Line& line) {
  const Field& field = line.parameters.field();
  std::string base = textOf(Table::of(field, line.base));
  if (line.parameters.size() == 1)
    return base;
  return fmt::format("{} + t {} for t in {}", base, textOf(Table::of(field, line.direction)),
                     textOf(line.parameters));
}

void printLine(const std::string& line) { console::printError(text::printable(line) + "\n"); }

} // namespace

ViewRecorder::ViewRecorder(const Protocol& protocol, VerifierChannel& prover, VerifierOracle& oracle,
                           host::OutputFile* file, bool verbose)
    : VerifierChannel(protocol.field), protocol_(protocol), prover_(prover), oracle_(oracle),
      verbose_(verbose) {
  if (!file)
    return;
  const abi::Interface& interface = protocol.program.interface();
  json_.emplace([file](std::string_view text) { file->write(text); });
  console::Json header{{"format", "spc-ipcp-view"},         {"version", transcriptVersion},
                       {"digest", toHex(interface.digest)}, {"field", interface.field.base.name},
                       {"extension", field.degree()},       {"query_bound", protocol.plan.queryBound}};
  // The events are written as they happen, one to a line.
  *json_ << "{" << console::withoutBraces(header) << R"(, "events": [)";
}

void ViewRecorder::showOutputs(const Outputs& outputs) {
  beginSection("outputs");
  for (size_t i = 0; i < outputs.size(); ++i)
    showMessage(From::Prover, protocol_.program.interface().outputs[i].name, entriesOf(field, outputs[i]));
}

Table ViewRecorder::receive(std::string_view label, uint64_t count) {
  Table message = prover_.receive(label, count);
  showMessage(From::Prover, label, message);
  return message;
}

Element ViewRecorder::challenge(std::string_view label, Excluded excluded) {
  Element coin = prover_.challenge(label, excluded);
  showMessage(From::Verifier, label, Table::of(field, {coin}));
  return coin;
}

void ViewRecorder::beginSection(std::string_view title) {
  if (verbose_)
    printLine(std::string(title));
  if (json_)
    writeEvent({{"section", title}});
}

Table ViewRecorder::query(uint32_t repetition, OracleId oracle, const Line& line) {
  Table answers = oracle_.query(repetition, oracle, line);
  queries_ += answers.size();
  const std::string& name = protocol_.plan.oracles[oracle].name;
  if (verbose_)
    printLine(fmt::format("  oracle   -> verifier  {} at {} = {}", name, placeOf(line), textOf(answers)));
  if (json_)
    writeEvent({{"from", "oracle"},
                {"label", name},
                {"oracle", oracle},
                {"base", jsonOf(line.base)},
                {"direction", jsonOf(line.direction)},
                {"parameters", jsonOf(line.parameters.elements())},
                {"values", jsonOf(answers.elements())}});
  return answers;
}

void ViewRecorder::finish() {
  if (json_) {
    *json_ << "\n]}\n";
    json_->flush();
  }
}

void ViewRecorder::showMessage(From from, std::string_view label, const Table& values) {
  bool isProver = from == From::Prover;
  if (verbose_)
    printLine(fmt::format("  {}  {} = {}", isProver ? "prover   -> verifier" : "verifier -> prover  ", label,
                          textOf(values)));
  if (json_)
    writeEvent({{"from", isProver ? "prover" : "verifier"},
                {"label", label},
                {"values", jsonOf(values.elements())}});
}

void ViewRecorder::writeEvent(const console::Json& event) {
  *json_ << (std::exchange(isFirstEvent_, false) ? "\n" : ",\n") << console::oneLine(event);
}

} // namespace spc::ipcp
