#include "engine/forecast/forecast.hpp"
