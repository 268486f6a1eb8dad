#include "controller.h"

#include <math.h>

enum { SILENT, SRN, TANH, LOGISTIC, LINEAR };

#define NO_GATE 65535

/* Its synapses follow those of the neuron before it. */
struct neuron {
    float bias, receptor_rate, retention, growth;
    unsigned short synapses;
    unsigned char kind, is_sensor;
};

struct synapse {
    float weight;
    unsigned short from, gate;
};

/* Its source counts through the readings, the formulas and then the reservoirs' readouts. */
struct sensor {
    float offset, gain;
    unsigned short neuron, source;
};

struct motor {
    float offset, scale, start, max_change, low, high;
    unsigned short neuron;
};

/* Its numbers are each node's mask values, then each readout's weights and intercept. */
struct reservoir {
    float bias, drive, decay, decay_over_four;
    unsigned short nodes, inputs, outputs;
};

static float clamp(float value, float low, float high)
{
    return value < low ? low : value > high ? high : value;
}
