#pragma once

#include "runtime/core/tables/program.h"
#include "runtime/entry/capi/verifier/spc_types.h"

namespace spc::capi {

/// The caller's tables, checked against the program's names. Every failure is a UserError.
class Arguments {
public:
  Arguments(const abi::Interface& interface, const spc_table* tables, size_t count);

  /// The entries of all inputs, or of the public ones.
  Inputs inputs(bool publicOnly) const;
  /// Of each committed table, by its name: the one given as `type`.
  std::map<std::string, spc_table> attachments(spc_type type) const;
  /// The first entry in which an output differs from one that is given.
  std::optional<std::string> unmetDemand(const Outputs& outputs) const;

private:
  const spc_table* entriesOf(const std::string& name) const;
  abi::TableData read(const abi::InputSpec& spec) const;

  const abi::Interface& interface_;
  std::span<const spc_table> tables_;
};

struct Answer {
  Bytes proof;
  Outputs outputs;
  double securityBits = 0;
};

/// Runs `work` on the library's program, and puts its answer or its exception in `result`.
spc_status call(unsigned threads, spc_result* result,
                const std::function<Answer(const Program&)>& work) noexcept;
void release(spc_result* result) noexcept;

} // namespace spc::capi
