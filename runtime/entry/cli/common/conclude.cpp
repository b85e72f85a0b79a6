#include "runtime/entry/cli/common/session.h"

#include <fmt/core.h>
#include <nlohmann/json.hpp>
#include <unistd.h>

#include <cmath>

namespace spc::cli {

void Session::conclude(const Result& result) {
  if (result.outputs) {
    checkDemands(*result.outputs);
    for (const Export& wanted : exports_) {
      wanted.file->stopHolding();
      data::Writer out([&](std::string_view text) { wanted.file->write(text); });
      data::writeTable(out, view(wanted.output, (*result.outputs)[wanted.output]), wanted.format,
                       wanted.file->path());
    }
  } else if (!exports_.empty()) {
    throw UserError("this command has no outputs for --out to write");
  }
  files_.publish();
  hideProgress();
  if (settings_.json)
    printJson(result);
  else
    printText(result);
}

data::OutputTable Session::view(size_t output, const abi::TableData& data) const {
  return {interface().field.programField(), interface().outputs[output], data};
}

void Session::checkDemands(const Outputs& outputs) const {
  for (const auto& [output, demanded] : demands_)
    if (auto difference = data::describeDifference(view(output, outputs[output]), view(output, demanded))) {
      std::string message = "an output is not the one demanded: " + *difference;
      if (party_ == Party::Verifier)
        throw Rejection(message);
      throw FalseStatement(message, {});
    }
}

void Session::printText(const Result& result) const {
  double seconds = elapsedSeconds();
  data::Writer out(console::print);
  data::Nesting nesting = isatty(STDOUT_FILENO) != 0 ? data::Nesting::ShortText : data::Nesting::Text;
  for (size_t output = 0; result.outputs && !settings_.quiet && output < result.outputs->size(); ++output) {
    out << interface().outputs[output].name << " = ";
    data::writeNested(out, view(output, (*result.outputs)[output]), nesting);
    out << "\n";
  }
  out.flush();
  console::printError(fmt::format("{}{}{} ({:.2f} s)\n", result.status, result.summary.empty() ? "" : ": ",
                                  result.summary, seconds));
}

void Session::printJson(const Result& result) const {
  static constexpr const char* phases[] = {"load", "bind", "evaluate", "commit", "sumcheck", "open"};
  auto toMicroseconds = [](double seconds) { return std::round(seconds * 1e6) / 1e6; };
  console::Json members;
  result.addMembers(members);
  members["threads"] = threads();
  for (size_t phase = 0; phase < progress_.seconds.size(); ++phase)
    members["seconds"][phases[phase]] = toMicroseconds(progress_.seconds[phase]);
  members["seconds"]["total"] = toMicroseconds(elapsedSeconds());

  // The outputs may be huge, so they are written as they are spelled out, and never held as JSON.
  data::Writer out(console::print);
  out << "{" << console::withoutBraces({{"status", result.status}}) << ", ";
  if (result.outputs && !settings_.quiet) {
    out << "\"outputs\": {";
    for (size_t output = 0; output < result.outputs->size(); ++output) {
      out << (output > 0 ? ", " : "") << console::oneLine(interface().outputs[output].name) << ": ";
      data::writeNested(out, view(output, (*result.outputs)[output]), data::Nesting::Json);
    }
    out << "}, ";
  }
  out << console::withoutBraces(members) << "}\n";
  out.flush();
}

double Session::elapsedSeconds() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

} // namespace spc::cli
