#include "compiler/passes/fuse_axes.h"

#include "compiler/passes/algebra.h"
#include "compiler/passes/editor.h"
#include "runtime/base/support/bits.h"

#include <algorithm>
#include <numeric>
#include <set>

// A *joint* is the boundary between two neighbouring axes of a table, or two neighbouring variables of a sum.
// Reading t[u, v] with neighbours u and v ties t's joint to theirs: both close or neither does. Any other use
// of u or v needs them apart, and holds their joint open. A hint is not proved, so it can take a fused index
// apart.
namespace spc::passes {
namespace {

/// Fusing must make some table of at least 2^16 padded entries 2^3 times smaller.
constexpr unsigned leastTableBits = 16, leastSavedBits = 3;

class Joints {
public:
  explicit Joints(const Circuit& circuit) : circuit_(circuit) {
    for (const ir::Definition& table : circuit.tables) {
      firstOfTable_.push_back(parents_.size());
      // A published commitment fixes its table's axes.
      addJoints(table.axes, table.kind == ir::Kind::Committed || table.sparse || ir::holdsIntegers(table));
      firstOfSum_.push_back(parents_.size());
      if (ir::isComputed(table))
        addJoints(ir::axesOf(ir::summationOf(table.body).summed), false);
    }
  }

  /// Returns whether any joint closes.
  bool choose() {
    std::vector<TableId> tables(circuit_.tables.size());
    std::iota(tables.begin(), tables.end(), 0);
    auto pays = [&](TableId id) { return !runsThatPay(id).empty(); };
    if (std::ranges::none_of(tables, pays))
      return false;
    for (TableId id : tables) {
      if (ir::isComputed(circuit_.tables[id]))
        tieReads(id);
      else if (circuit_.tables[id].kind == ir::Kind::Hint)
        keepIndexChecks(circuit_.tables[id].body);
    }
    for (const ir::Assertion& assertion : circuit_.assertions)
      for (size_t axis = 0; axis < circuit_.tables[assertion.side].axes.size(); ++axis) {
        tie(ofTable(assertion.side) + axis, ofTable(assertion.difference) + axis);
        for (const ir::Shown& shown : assertion.shown)
          tie(ofTable(shown.table) + axis, ofTable(assertion.difference) + axis);
      }
    for (const ir::Assertion& assertion : circuit_.assertions)
      for (const ir::FractionPart& part : assertion.fractions)
        for (size_t axis = 0; axis < circuit_.tables[part.weight].axes.size(); ++axis)
          tie(ofTable(part.weight) + axis, ofTable(part.key) + axis);
    for (TableId id : tables)
      for (size_t joint : runsThatPay(id))
        closed_.insert(root(joint));
    return !closed_.empty();
  }

  /// Joint `first + k` follows axis or variable k.
  size_t ofTable(TableId id) const { return firstOfTable_[id]; }
  size_t ofSum(TableId id) const { return firstOfSum_[id]; }

  /// The items, cut at each joint that stays open.
  template <class Item>
  std::vector<std::vector<Item>> runsOf(const std::vector<Item>& items, size_t first) {
    std::vector<std::vector<Item>> runs;
    for (size_t k = 0; k < items.size(); ++k) {
      if (k == 0 || !closed_.contains(root(first + k - 1)))
        runs.emplace_back();
      runs.back().push_back(items[k]);
    }
    return runs;
  }

private:
  /// The one after the last axis is always open.
  void addJoints(const std::vector<ir::Axis>& axes, bool areOpen) {
    for (size_t k = 0; k < axes.size(); ++k) {
      parents_.push_back(parents_.size());
      isOpen_.push_back(areOpen || k + 1 == axes.size() || axes[k].domain == ir::noDomain ||
                        axes[k] != axes[k + 1]);
    }
  }

  size_t root(size_t joint) {
    while (parents_[joint] != joint)
      joint = parents_[joint] = parents_[parents_[joint]];
    return joint;
  }

  void holdOpen(size_t joint) { isOpen_[root(joint)] = true; }

  void tie(size_t a, size_t b) {
    if (isOpen_[root(a)])
      holdOpen(b);
    parents_[root(a)] = root(b);
  }

  void tieReads(TableId owner) {
    const ir::Definition& table = circuit_.tables[owner];
    auto [summed, combiner] = ir::summationOf(table.body);
    std::map<Expr, size_t> jointAfter;
    for (size_t k = 0; k < table.indices.size(); ++k)
      jointAfter[table.indices[k]] = ofTable(owner) + k;
    for (size_t k = 0; k < summed.size(); ++k)
      jointAfter[summed[k]] = ofSum(owner) + k;
    auto holdApart = [&](Expr index, bool before, bool after) {
      for (Expr variable : index->freeVariables) {
        // The joint before a first variable is the open one that ends the list before.
        if (before && jointAfter[variable] != 0)
          holdOpen(jointAfter[variable] - 1);
        if (after)
          holdOpen(jointAfter[variable]);
      }
    };

    for (Expr atom : atomsOf(combiner)) {
      if (atom->op != Op::Read) {
        holdApart(atom, true, true);
        continue;
      }
      const Exprs& indices = atom->operands;
      const std::vector<ir::Axis>& axes = circuit_.tables[atom->id].axes;
      auto spans = [&](size_t k) {
        return k < indices.size() && indices[k]->op == Op::Variable && indices[k]->axis.size == axes[k].size;
      };
      auto areNeighbours = [&](size_t k) {
        return spans(k) && spans(k + 1) && jointAfter[indices[k]] + 1 == jointAfter[indices[k + 1]];
      };
      for (size_t k = 0; k < indices.size(); ++k) {
        holdApart(indices[k], k == 0 || !areNeighbours(k - 1), !areNeighbours(k));
        if (areNeighbours(k))
          tie(ofTable(atom->id) + k, jointAfter[indices[k]]);
        else if (k + 1 < indices.size() &&
                 !(indices[k]->freeVariables.empty() && indices[k + 1]->freeVariables.empty()))
          holdOpen(ofTable(atom->id) + k);
      }
    }
  }

  /// An index past its own axis could still lie inside the fused one.
  void keepIndexChecks(Expr hint) {
    for (Expr node : ir::postOrder(hint)) {
      // These index single axes.
      for (size_t k = 0; ir::isAccess(node) && node->op != Op::Read && k + 1 < node->operands.size(); ++k)
        holdOpen(ofTable(node->id) + k);
      for (size_t k = 0; node->op == Op::Read && k < node->operands.size(); ++k) {
        const ir::Range& range = node->operands[k]->range;
        if (range.low >= 0 && range.high < circuit_.tables[node->id].axes[k].size)
          continue;
        holdOpen(ofTable(node->id) + k);
        if (k != 0)
          holdOpen(ofTable(node->id) + k - 1);
      }
    }
  }

  /// The joints of each run of the table's axes that can close, and that saves enough if it does.
  std::vector<size_t> runsThatPay(TableId id) {
    const std::vector<ir::Axis>& axes = circuit_.tables[id].axes;
    unsigned tableBits = 0;
    for (ir::Axis axis : axes)
      tableBits += ceilLog2(axis.size);
    std::vector<size_t> joints;
    for (size_t first = 0, last = 0; tableBits >= leastTableBits && first < axes.size(); first = ++last) {
      mpz_class entries = axes[first].size;
      while (!isOpen_[root(ofTable(id) + last)])
        entries *= axes[++last].size;
      mpz_class padded = mpz_class(1) << (last - first + 1) * ceilLog2(axes[first].size);
      for (size_t k = first; k < last && entries.fits_slong_p() && (entries << leastSavedBits) <= padded; ++k)
        joints.push_back(ofTable(id) + k);
    }
    return joints;
  }

  const Circuit& circuit_;
  std::vector<size_t> firstOfTable_, firstOfSum_;
  /// Tied joints form one set, whose root says whether they are held open.
  std::vector<size_t> parents_;
  std::vector<bool> isOpen_;
  std::set<size_t> closed_;
};

class Fusion {
public:
  Fusion(const Circuit& circuit, Joints& joints) : before_(circuit), joints_(joints), after_(circuit) {}

  Circuit run() {
    for (TableId id = 0; id < after_.tables.size(); ++id) {
      after_.tables[id].axes.clear();
      for (const std::vector<ir::Axis>& run : joints_.runsOf(before_.tables[id].axes, joints_.ofTable(id)))
        after_.tables[id].axes.push_back(fused(run));
    }
    for (TableId id = 0; id < after_.tables.size(); ++id)
      if (after_.tables[id].body != nullptr)
        rewriteBody(id, after_.tables[id]);
    return std::move(after_);
  }

private:
  static ir::Axis fused(const std::vector<ir::Axis>& run) {
    return run.size() == 1 ? run[0] : ir::Axis{.size = ir::pointCount(run).get_ui()};
  }

  /// One variable for each run. Notes how each old variable follows from its new one.
  Exprs fuse(const Exprs& variables, size_t firstJoint) {
    Exprs result;
    for (const Exprs& run : joints_.runsOf(variables, firstJoint)) {
      result.push_back(run.size() == 1 ? run[0] : build_.freshVariable(fused(ir::axesOf(run))));
      if (run.size() == 1)
        continue;
      wholes_[run] = result.back();
      mpz_class stride = result.back()->axis.size;
      for (Expr variable : run) {
        stride /= variable->axis.size;
        digits_[variable] =
            build_.binary(Op::Modulo, build_.binary(Op::Divide, result.back(), build_.integer(stride)),
                          build_.integer(variable->axis.size));
      }
    }
    return result;
  }

  /// `indices` are those of `read`, in the new variables.
  Expr fusedRead(Expr read, const Exprs& indices) {
    const std::vector<ir::Axis>& axes = before_.tables[read->id].axes;
    Exprs result;
    for (size_t axis = 0; const Exprs& run : joints_.runsOf(read->operands, joints_.ofTable(read->id))) {
      Expr position = indices[axis];
      // A hint may read a corner of the table, with variables that have other strides.
      bool isWhole = wholes_.contains(run) && run[0]->axis.size == axes[axis].size;
      for (size_t k = 1; k < run.size(); ++k)
        position =
            build_.add(build_.multiply(position, build_.integer(axes[axis + k].size)), indices[axis + k]);
      result.push_back(isWhole ? wholes_.at(run) : position);
      axis += run.size();
    }
    return build_.read(read->id, result);
  }

  void rewriteBody(TableId id, ir::Definition& table) {
    wholes_.clear();
    digits_.clear();
    table.indices = fuse(table.indices, joints_.ofTable(id));
    auto [summed, body] = ir::isComputed(table) ? ir::summationOf(table.body) : ir::Summation{{}, table.body};
    summed = fuse(summed, joints_.ofSum(id));
    table.body =
        build_.reduce(Op::Sum, summed, build_.rewrite(body, [&](Expr node, const Exprs& operands) -> Expr {
          if (node->op == Op::Read)
            return fusedRead(node, operands);
          return digits_.contains(node) ? digits_.at(node) : nullptr;
        }));
  }

  const Circuit& before_;
  Joints& joints_;
  Circuit after_;
  const ir::Builder build_{after_};
  /// For the body in hand: each run of variables as one, and each variable as a digit of that.
  std::map<Exprs, Expr> wholes_;
  std::map<Expr, Expr> digits_;
};

} // namespace

Circuit fuseAxes(const Circuit& circuit, const abi::ProofVersion& version) {
  Joints joints(circuit);
  return joints.choose() && version.has(abi::decisions::fusedAxes) ? Fusion(circuit, joints).run() : circuit;
}

} // namespace spc::passes
