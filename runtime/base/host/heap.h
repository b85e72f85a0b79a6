#pragma once

namespace spc::host {

/// For a main function, never a library. Puts the next few megabytes of the C heap on huge pages, where the
/// system has them. A small proof otherwise spends a quarter of its time on the faults of single pages.
void putHeapOnHugePages();

} // namespace spc::host
