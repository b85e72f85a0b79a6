#pragma once

#include "test/unit/argument/subject.h"

namespace spc::test {

/// Adds to the first entry of a table.
inline Play misstating(const Subject& subject, const std::string& name, int64_t amount = 1) {
  return {.onTable = [lied = subject.table(name), amount](abi::TableId id, const WritableTable& table) {
    if (id == lied)
      addTo(table, 0, amount);
  }};
}

/// Also adds 1 to one message of a kind.
inline Play adding(Play play, Said changed, size_t which) {
  play.onSaid = [=](Said kind, size_t index, Element& value) {
    if (kind == changed && index == which)
      value += value.field().one();
  };
  return play;
}

} // namespace spc::test
