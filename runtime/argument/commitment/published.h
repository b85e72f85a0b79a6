#pragma once

#include "runtime/abi/argument_plan.h"
#include "runtime/abi/interface.h"

namespace spc::argument {

/// A `.commitment` file: the root of a committed table, and all that gives the root its meaning.
struct Commitment {
  Digest subject{};
  /// Its rows, columns, blinders and code; not its queries.
  abi::Level level;
  Digest root{};

  /// Of the field and the table's axes. Limbs count from the low end of their type, so a wide type's is in it
  /// too.
  static Digest subjectOf(const abi::BaseField& field, const abi::Shape& axes,
                          const std::optional<abi::IntegerRange>& type = {});

  Bytes encode() const;
  /// Throws UserError unless it is a commitment to a table of the program's field and those axes.
  static Commitment decode(ByteSpan bytes, const std::string& name, const abi::FieldSpec& field,
                           const abi::Shape& axes, const std::optional<abi::IntegerRange>& type = {});

  /// Throws UserError if it cannot be opened at the plan's level.
  abi::OpeningPlan opening(const std::string& name, const abi::Interface& program,
                           const abi::ArgumentPlan& plan) const;
};

/// What an opening of a published commitment must reach in that program.
abi::OpeningGoal goalOf(const abi::Interface& program, const abi::ArgumentPlan& plan);

/// The level that such an opening has there.
abi::FixedBits securityOf(const abi::OpeningPlan& opening, const abi::Interface& program,
                          const abi::ArgumentPlan& plan);

} // namespace spc::argument
