#pragma once

#include "compiler/ir/expr.h"
#include "runtime/abi/base_field.h"

#include <memory>
#include <optional>
#include <stdexcept>
#include <string>

namespace spc::ir {

/// Lines and columns count from 1.
struct Location {
  std::string file;
  uint32_t line = 0, column = 0;
};

/// A program that a pass or the planner must refuse. The driver shows it as a diagnostic.
class CircuitError : public std::runtime_error {
public:
  CircuitError(Location location, const std::string& message, std::string help = {})
      : std::runtime_error(message), location(std::move(location)), help(std::move(help)) {}
  Location location;
  std::string help;
};

struct Domain {
  std::string name;
  /// Spellings.
  std::vector<mpz_class> elements;
};

enum class Kind : uint8_t { Input, Witness, Committed, Constant, Challenge, Hint, Leaf, Vertex };

/// A vertex of the ari-graph. Each Read in its body is an edge, and the Read's indices are the
/// edge's projections.
struct Definition {
  Kind kind = Kind::Vertex;
  /// An input's name is unique and is what users pass. Other names are only for people to read.
  std::string name;
  Location location;
  /// Row-major. A dimension `x: H^m` is the m axes x[m-1], ..., x[0], so that x[0] varies fastest.
  std::vector<Axis> axes;

  /// Hint, Leaf and Vertex: a Variable for each axis, and an Element that depends on no others. It
  /// reads earlier tables only, but a hint may read itself.
  Exprs indices;
  Expr body = nullptr;

  /// Input, Witness and Committed: the shape of its data file.
  std::vector<uint64_t> shape;
  bool sparse = false;
  /// Non-zero for an index table. Lookup gives its integers, and Read their images in the field.
  uint64_t indexBound = 0;

  /// Constant: its row-major entries. These are integers, which Lookup gives and Read maps into the
  /// field; or, with `holdsSpellings`, elements, which only Read gives.
  std::shared_ptr<const std::vector<mpz_class>> entries;
  bool holdsSpellings = false;

  /// Each entry is the image of one of these integers, which are no more than the field has elements. A
  /// supplied table's data is those integers, and is checked as it is read. Lookup gives an Input's. Any
  /// other table is within its range unless an earlier assertion is false.
  std::optional<Range> range;
  /// Of a private table: the proof has yet to show that range. Lowering the typed integers sees to it.
  bool owesRange = false;
  /// Of a table that holds the limbs of wide integers along its last axis: their type. See wide.h.
  std::optional<Range> wideType;

  /// As a user sees it.
  const std::optional<Range>& type() const { return wideType ? wideType : range; }
};

struct Output {
  std::string name;
  TableId table = 0;
  std::vector<uint64_t> shape;
  bool isSigned = false;
  /// Of a typed output, whose entries are shown as the integers of this range. If that is wide, the table has
  /// their limbs.
  std::optional<Range> range;
};

/// A value that the report of a false assertion names.
struct Shown {
  std::string label;
  /// On the assertion's axes. It is shown as integers if it has a range.
  TableId table = 0;
};

/// How an assertion came about, and so how its failure is reported.
enum class Form : uint8_t {
  Equation,    // `assert l == r` on field elements, by its two sides
  Condition,   // any other `assert`, by its `shown` values
  Requirement, // what an operation needs, such as a divisor other than zero; likewise
};

/// The sum of weight / (pole - key) over the key's positions. All three are vertices. The pole is a scalar,
/// and the weight is a scalar or lies on the key's axes.
struct FractionPart {
  TableId weight = 0, pole = 0, key = 0;
};

/// States that the vertex `difference`, which is left minus right, is zero everywhere.
struct Assertion {
  TableId difference = 0;
  /// The simpler side, as a vertex on the same axes. It is evaluated only to report a failure.
  TableId side = 0;
  bool sideIsLeft = false;
  /// The binders as written, and the extent of each, for reporting the failing index.
  std::vector<std::string> indexNames;
  std::vector<uint64_t> shape;
  std::string message;
  Location location;
  /// Merging asserts gives one that is only proved, and leaves the originals only checked.
  bool checked = true, proved = true;
  /// Unless it is an Equation, `side` is `difference`.
  Form form = Form::Equation;
  std::vector<Shown> shown;
  /// It also states that these add up to zero: over the product of all the denominators, the numerator
  /// vanishes. That is proved but never checked, and `difference` is then the constant zero.
  std::vector<FractionPart> fractions;
  /// Neither checked nor proved, but the audit looks at no assignment that breaks it.
  bool isAssumed = false;
};

/// A typed value, and what the proof pays to know it. Only `spc explain` reads this.
struct TypedValue {
  std::string name;
  Location location;
  std::optional<Range> range;
  uint64_t committedEntries = 0, lookups = 0;
};

struct Circuit {
  abi::BaseField field;
  std::vector<Domain> domains;
  /// In topological order. A TableId is a position here.
  std::vector<Definition> tables;
  std::vector<Output> outputs;
  std::vector<Assertion> assertions;
  /// The least number that no Variable has.
  uint32_t nextVariable = 0;
  std::vector<TypedValue> typedValues;
  /// Whether the program has written a type. Only then may an integer pass `maxIntegerBits`.
  bool hasTypes = false;
};

} // namespace spc::ir
