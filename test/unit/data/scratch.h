#pragma once

#include "runtime/base/text/excerpt.h"
#include "runtime/data/bindings.h"
#include "runtime/data/write.h"
#include "test/support/scratch/scratch_folder.h"

#include <gmock/gmock.h>

#include <filesystem>
#include <fstream>

namespace spc::test {

using testing::HasSubstr;

class DataFile : public InScratchFolder {
protected:
  /// Saves the file that `argument` names and reads it as `t=argument`, giving its entries as signed text.
  std::string read(const std::string& argument, std::string_view bytes, const abi::Shape& shape) {
    save(argument.substr(0, argument.find(':')), bytes);
    return outcomeOf([&] {
      abi::TableData data = table(argument, {.name = "t", .shape = shape});
      std::string text;
      data::Writer out([&](std::string_view piece) { text += piece; });
      data::writeNested(out, {field, {"t", shape, true}, data}, data::Nesting::Text);
      out.flush();
      return text;
    });
  }

  abi::TableData table(const std::string& argument, const abi::InputSpec& spec) {
    warnings.clear();
    arguments.assignments = {"t=" + argument};
    return data::readTable(data::bind(arguments).at("t").origin, field, spec,
                           [&](const data::Warning& warning) { warnings += warning.render(); });
  }

  abi::BaseField field = *abi::BaseField::named("goldilocks");
  data::DataArguments arguments;
  /// Those of the last reading, rendered.
  std::string warnings;
};

} // namespace spc::test
