#include "runtime/ipcp/oracle/query_trail.h"

#include "runtime/core/algebra/vector_ops.h"

#include <algorithm>

namespace spc::ipcp {

void Trail::addTo(const WritableTable& sum, size_t level, const Element& factor) const {
  if (const int64_t* place = std::get_if<int64_t>(&levels[level]))
    sum.set(*place, sum[*place] + factor);
  else if (const auto& table = std::get<Table>(levels[level]); table.size() != 0)
    addScaled(sum.slice(0, table.size()), factor, table);
}

size_t LineOfQueries::meet(const Point& prefix, const Variables& variables) {
  isComplete_ = false;
  if (trails_.size() >= 2 && !passesThrough(prefix)) {
    trails_.erase(trails_.begin(), trails_.end() - 1);
    nodes_.reset();
  }
  if (trails_.size() < 2)
    return 0;
  const Point &first = trails_[0].prefix, &second = trails_[1].prefix;
  size_t level = 0;
  for (needed_ = 1; level < variables.size(); ++level) {
    size_t degree = level < first.size() && first[level] != second[level] ? variables[level].degree : 0;
    if (needed_ + degree > trails_.size())
      break;
    needed_ += degree;
  }
  isComplete_ = level == variables.size();
  bool areKnown = std::ranges::all_of(std::span(trails_).first(needed_),
                                      [&](const Trail& trail) { return trail.knows(level); });
  return areKnown ? level : 0;
}

void LineOfQueries::interpolate(const WritableTable& sum, const Point& prefix, size_t level) {
  if (!nodes_ || nodes_->size() != needed_) {
    Elements parameters;
    for (size_t i = 0; i < needed_; ++i)
      parameters.push_back(trails_[i].prefix[moving_]);
    nodes_.emplace(std::move(parameters));
  }
  Table weights = nodes_->lagrange(prefix[moving_]);
  for (size_t i = 0; i < needed_; ++i)
    trails_[i].addTo(sum, level, weights[i]);
}

void LineOfQueries::add(Trail trail) {
  if (trails_.size() == 1)
    moving_ = sharedLength(trail.prefix, trails_[0].prefix);
  auto isSame = [&](const Trail& earlier) { return earlier.prefix[moving_] == trail.prefix[moving_]; };
  bool isRepeated =
      !trails_.empty() && (moving_ == trail.prefix.size() || std::ranges::any_of(trails_, isSame));
  if (!isComplete_ && !isRepeated)
    trails_.push_back(std::move(trail));
}

bool LineOfQueries::passesThrough(const Point& prefix) const {
  const Point &first = trails_[0].prefix, &second = trails_[1].prefix;
  Element step = second[moving_] - first[moving_], distance = prefix[moving_] - first[moving_];
  for (size_t i = 0; i < prefix.size(); ++i)
    if ((prefix[i] - first[i]) * step != (second[i] - first[i]) * distance)
      return false;
  return true;
}

} // namespace spc::ipcp
