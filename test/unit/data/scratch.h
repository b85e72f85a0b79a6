#pragma once

#include "runtime/base/text/excerpt.h"
#include "runtime/data/bindings.h"
#include "runtime/data/write.h"

#include <gmock/gmock.h>

#include <filesystem>
#include <fstream>

namespace spc::test {

using testing::HasSubstr;

/// A test with a working folder of its own.
class InScratchFolder : public testing::Test {
protected:
  void SetUp() override {
    folder_ = testing::TempDir() + "spc-test-XXXXXX";
    ASSERT_NE(mkdtemp(folder_.data()), nullptr);
    std::filesystem::current_path(folder_);
  }

  void TearDown() override {
    std::filesystem::current_path("/");
    std::filesystem::remove_all(folder_);
  }

  static void save(const std::string& name, std::string_view bytes) {
    std::ofstream(name, std::ios::binary) << bytes;
  }

private:
  std::string folder_;
};

/// What `work` returns, or the rendered UserError that it throws.
inline std::string outcomeOf(const std::function<std::string()>& work) {
  try {
    return work();
  } catch (const UserError& error) {
    return text::render(error, "test", false);
  }
}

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
