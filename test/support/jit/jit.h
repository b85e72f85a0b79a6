#pragma once

#include "compiler/codegen/codegen.h"
#include "compiler/driver/build_options.h"
#include "runtime/core/tables/program.h"

namespace spc::test {

/// A compiled program, loaded into this process.
class LoadedProgram {
public:
  /// From source text. Throws UserError with the diagnostics if it is refused.
  explicit LoadedProgram(const std::string& source, const driver::BuildOptions& options = {});
  explicit LoadedProgram(const plan::Plan& plan, const codegen::Options& options = {});
  /// Only the field's generated arithmetic.
  explicit LoadedProgram(const abi::FieldSpec& field, const codegen::Options& options = {});
  ~LoadedProgram();

  const Program& program() const { return *program_; }
  const Field& field() const { return program_->field(); }
  const abi::Image& image() const { return *image_; }

  /// Row-major entries by name. They are spellings, but a negative one is the negative of one.
  /// Those of a typed input are its integers.
  using Entries = std::map<std::string, std::vector<mpz_class>>;
  /// For every input that `entries` has, or only for the public ones.
  Inputs inputs(const Entries& entries) const;
  Inputs publicInputs(const Entries& entries) const;
  Entries entriesOf(const Outputs& outputs) const;

private:
  void load(const std::string& object);

  struct Linker;
  std::unique_ptr<Linker> linker_;
  const abi::Image* image_ = nullptr;
  std::unique_ptr<Program> program_;
};

} // namespace spc::test
