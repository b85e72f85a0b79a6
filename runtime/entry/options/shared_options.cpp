#include "runtime/entry/options/shared_options.h"

namespace spc::console {

Options dataOptions(data::DataArguments& data) {
  return {
      listOption("--inputs", "FILE.json", data.inputFiles, "Give many tables at once, as one JSON object"),
      listOption("--format", "NAME=FORMAT", data.formats,
                 "Treat NAME's file as " + data::listFormats(data::Access::Read)),
      listOption("--assume", "NAME=WORD,...", data.assumptions,
                 "Settle what NAME's file leaves in doubt: " + data::listAssumptions()),
      choiceOption(
          "--decimal", {"point", "comma"},
          [&data](size_t comma) {
            data.decimalMark = comma != 0 ? data::DecimalMark::Comma : data::DecimalMark::Point;
          },
          "The decimal mark in text files, where they leave it in doubt")};
}

Words wordsFor(const data::DataArguments& data) {
  Words words = data.assignments;
  for (const std::string& file : data.inputFiles)
    words.insert(words.end(), {"--inputs", file});
  for (const std::string& format : data.formats)
    words.insert(words.end(), {"--format", format});
  for (const std::string& assumption : data.assumptions)
    words.insert(words.end(), {"--assume", assumption});
  if (data.decimalMark != data::DecimalMark::Unknown)
    words.insert(words.end(),
                 {"--decimal", data.decimalMark == data::DecimalMark::Comma ? "comma" : "point"});
  return words;
}

Options runOptions(RunSettings& settings) {
  return {numberOption(
              "--threads", "N", 1, 1024, [&settings](uint64_t count) { settings.threads = count; },
              "How many threads to use (default: the cores available)"),
          flagOption("-q,--quiet", settings.quiet, "Print no outputs"),
          flagOption("--json", settings.json, "Print one JSON object in place of the text")};
}

Option outputOption(RunSettings& settings) {
  return listOption("--out", "NAME=FILE", settings.outputFiles,
                    "Write an output to a file, as " + data::listFormats(data::Access::Write));
}

} // namespace spc::console
