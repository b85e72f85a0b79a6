// Before a throw, ASan clears its marks from the frames that will be unwound. It gives up past 64 MiB of
// stack, and the stale marks then look like faults. The elaborator throws from deeper than that when a
// program meets the limit on calls, so the linker routes ASan's hook through here.
#if __has_feature(address_sanitizer)
#include <pthread.h>
#include <sanitizer/asan_interface.h>

namespace {

char* topOfStack() {
  pthread_attr_t attributes;
  void* bottom = nullptr;
  size_t size = 0;
  pthread_getattr_np(pthread_self(), &attributes);
  pthread_attr_getstack(&attributes, &bottom, &size);
  pthread_attr_destroy(&attributes);
  return static_cast<char*>(bottom) + size;
}

} // namespace

extern "C" void __real___asan_handle_no_return();

extern "C" void __wrap___asan_handle_no_return() {
  static thread_local char* const top = topOfStack();
  auto* here = static_cast<char*>(__builtin_frame_address(0));
  __asan_unpoison_memory_region(here, top - here);
  __real___asan_handle_no_return();
}
#endif
