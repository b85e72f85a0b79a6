#include "runtime/base/console/progress_bar.h"

#include "runtime/base/console/command.h"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <condition_variable>
#include <thread>

namespace spc::console {

/// It has a thread of its own, so that the clock runs during steps that report nothing.
class ProgressBar::Painter {
public:
  ~Painter() {
    {
      std::lock_guard lock(mutex_);
      isDone_ = true;
    }
    done_.notify_one();
    thread_.join();
  }

  void update(std::string_view label, double share) {
    std::lock_guard lock(mutex_);
    label_ = label;
    share_ = std::clamp(share, 0.0, 1.0);
  }

private:
  void paint() {
    using namespace std::chrono_literals;
    constexpr size_t width = 30;
    auto start = std::chrono::steady_clock::now();
    std::unique_lock lock(mutex_);
    bool isShown = false;
    while (!done_.wait_for(lock, isShown ? 100ms : 1000ms, [this] { return isDone_; })) {
      std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
      printError(fmt::format("\r{:>10} [{:{}}] {:3.0f}% {:.1f} s\x1b[K", label_,
                             std::string(static_cast<size_t>(share_ * width), '#'), width, share_ * 100,
                             elapsed.count()));
      isShown = true;
    }
    printError(isShown ? "\r\x1b[K" : "");
  }

  std::mutex mutex_;
  std::condition_variable done_;
  std::string_view label_;
  double share_ = 0;
  bool isDone_ = false;
  std::thread thread_{[this] { paint(); }};
};

ProgressBar::ProgressBar() {
  const char* terminal = std::getenv("TERM");
  if (isatty(STDERR_FILENO) != 0 && (terminal == nullptr || std::string_view(terminal) != "dumb"))
    painter_ = std::make_unique<Painter>();
}

ProgressBar::~ProgressBar() = default;

void ProgressBar::update(std::string_view label, double share) {
  if (painter_)
    painter_->update(label, share);
}

} // namespace spc::console
