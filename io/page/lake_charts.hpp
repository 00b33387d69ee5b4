#pragma once

#include "io/drawing/markup.hpp"
#include "io/watch/site_watch.hpp"

namespace tocsin {

/// A chart for each sensor in the lake: its readings, and in an event the station's fit to them.
void add_lake_charts(Element parent, const SiteWatch& site, const Valley& valley);

}  // namespace tocsin
