#pragma once

#include "compiler/elaborate/context.h"

#include <span>

namespace spc::elaborate {

struct Builtin {
  static constexpr unsigned unlimited = ~0U;

  std::string_view name;
  unsigned fewestArguments, mostArguments;
  Value (*call)(Context& context, const Operands& arguments, Span span);
  /// With so many arguments or more, it takes tables entry by entry.
  unsigned fewestEntrywise = unlimited;
};

std::span<const Builtin> builtins();

} // namespace spc::elaborate
