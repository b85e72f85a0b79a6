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

/// Adds 1 to one entry of a table, at one stage of an opening.
inline Play changing(Stage changed, Place where, uint64_t index) {
  return {.onStage = [=](Stage stage, Place place, const WritableTable& table) {
    if (stage == changed && isAt(place, where))
      addTo(table, index, 1);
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
