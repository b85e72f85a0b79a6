#pragma once

#include <memory>
#include <string_view>

namespace spc::console {

/// A line on standard error that appears once work has taken a second, and only on a terminal.
class ProgressBar {
public:
  ProgressBar();
  /// Erases the line.
  ~ProgressBar();

  /// `label` must outlive the bar, and `share` runs from 0 to 1.
  void update(std::string_view label, double share);

private:
  class Painter;
  std::unique_ptr<Painter> painter_;
};

} // namespace spc::console
