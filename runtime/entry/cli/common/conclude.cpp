#include "runtime/entry/cli/common/session.h"

#include "runtime/base/text/literals.h"

#include <fmt/core.h>
#include <unistd.h>

namespace spc::cli {

void Session::conclude(const Result& result) {
  if (result.outputs) {
    checkDemands(*result.outputs);
    for (const Export& wanted : exports_) {
      data::Writer out([&](std::string_view text) { wanted.file->write(text); });
      data::writeTable(out, view(wanted.output, (*result.outputs)[wanted.output]), wanted.format,
                       wanted.file->path());
    }
  } else if (!exports_.empty()) {
    throw UserError("this command has no outputs for --out to write");
  }
  for (host::OutputFile& file : files_)
    file.finish();
  for (host::OutputFile& file : files_)
    file.publish();
  hideProgress();
  if (settings_.json)
    printJson(result);
  else
    printText(result);
}

data::OutputTable Session::view(size_t output, const abi::TableData& data) const {
  return {interface().field.base, interface().outputs[output], data};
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
  console::JsonMembers seconds, members = result.members;
  for (size_t phase = 0; phase < progress_.seconds.size(); ++phase)
    seconds.emplace_back(phases[phase], fmt::format("{:.6f}", progress_.seconds[phase]));
  seconds.emplace_back("total", fmt::format("{:.6f}", elapsedSeconds()));
  members.emplace_back("threads", std::to_string(threads()));
  members.emplace_back("seconds", console::jsonObject(seconds));

  data::Writer out(console::print);
  out << "{\"status\": " << text::quoteJson(result.status) << ", ";
  if (result.outputs && !settings_.quiet) {
    out << "\"outputs\": {";
    for (size_t output = 0; output < result.outputs->size(); ++output) {
      out << (output > 0 ? ", " : "") << text::quoteJson(interface().outputs[output].name) << ": ";
      data::writeNested(out, view(output, (*result.outputs)[output]), data::Nesting::Json);
    }
    out << "}, ";
  }
  out << console::joinMembers(members) << "}\n";
  out.flush();
}

double Session::elapsedSeconds() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

} // namespace spc::cli
