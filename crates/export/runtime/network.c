/* The simulator's tanh: a continued fraction, within 1e-5 of the true one. */
static float squash(float x)
{
    const float unit = 34459425.0f;
    x = clamp(x, -6.25f, 6.25f);
    const float square = x * x;
    float odd = fmaf(1.0f / unit, square, 990.0f / unit);
    float even = fmaf(45.0f / unit, square, 13860.0f / unit);
    odd = fmaf(fmaf(odd, square, 1.0f / 255.0f), square, 7.0f / 51.0f);
    even = fmaf(fmaf(even, square, 7.0f / 255.0f), square, 8.0f / 17.0f);
    return x * fmaf(odd, square, 1.0f) / fmaf(even, square, 1.0f);
}

static float transfer(int kind, float activation)
{
    switch (kind) {
    case SRN:
    case TANH: return squash(activation);
    case LOGISTIC: return fmaf(squash(activation * 0.5f), 0.5f, 0.5f);
    case LINEAR: return clamp(activation, -1e6f, 1e6f);
    default: return 0.0f;
    }
}

static void sense(controller_state *state, const float *readings)
{
    for (int i = 0; i < SENSORS; i++) {
        const struct sensor *sensor = &sensors[i];
        const struct neuron *neuron = &neurons[sensor->neuron];
#if CONTROLLER_NODES > 0
        const int readout = sensor->source - SIGNALS;
        const float signal = readout < 0 ? readings[sensor->source] : state->readout[readout];
#else
        const float signal = readings[sensor->source];
#endif
        if (!isfinite(signal)) continue;
        const float activation = (signal - sensor->offset) * sensor->gain + neuron->bias;
        state->activation[sensor->neuron] = activation;
        state->output[sensor->neuron] = transfer(neuron->kind, activation);
    }
}

static void gather(controller_state *state)
{
    const struct synapse *synapse = synapses;
    for (int i = 0; i < CONTROLLER_NEURONS; i++) {
        const struct neuron *neuron = &neurons[i];
        float sum = 0.0f;
        for (int left = neuron->synapses; left > 0; left--, synapse++) {
            float weight = synapse->weight, input = state->output[synapse->from];
            if (synapse->gate != NO_GATE) weight *= state->output[synapse->gate];
            if (neuron->kind == SRN) input *= state->transmitter[synapse->from];
            sum = fmaf(weight, input, sum);
        }
        if (!neuron->is_sensor) state->activation[i] = fmaf(state->receptor[i], sum, neuron->bias);
    }
}

/* A self-regulating neuron first adapts its strengths to its output of the step before. */
static void fire(controller_state *state)
{
    for (int i = 0; i < CONTROLLER_NEURONS; i++) {
        const struct neuron *neuron = &neurons[i];
        if (neuron->kind == SRN) {
            const float output = state->output[i], shortfall = fmaf(-output, output, 1.0f / 3.0f);
            const float factor = fmaf(neuron->receptor_rate, shortfall, 1.0f);
            state->receptor[i] = clamp(state->receptor[i] * factor, 1e-20f, 100.0f);
            state->transmitter[i] =
                fmaf(neuron->retention, state->transmitter[i], neuron->growth * (1.0f + output));
        }
        if (!neuron->is_sensor) state->output[i] = transfer(neuron->kind, state->activation[i]);
    }
}

static void act(controller_state *state, float *targets)
{
    for (int i = 0; i < CONTROLLER_OUTPUTS; i++) {
        const struct motor *motor = &motors[i];
        const float wanted = fmaf(state->output[motor->neuron], motor->scale, motor->offset);
        const float last = state->target[i];
        state->target[i] = clamp(wanted, last - motor->max_change, last + motor->max_change);
        targets[i] = clamp(state->target[i], motor->low, motor->high);
    }
}

void controller_init(controller_state *state)
{
    for (int i = 0; i < CONTROLLER_NEURONS; i++) {
        state->activation[i] = 0.0f;
        state->output[i] = transfer(neurons[i].kind, 0.0f);
        state->receptor[i] = state->transmitter[i] = 1.0f;
    }
    for (int i = 0; i < CONTROLLER_OUTPUTS; i++) state->target[i] = motors[i].start;
#if CONTROLLER_NODES > 0
    for (int i = 0; i < CONTROLLER_NODES; i++) state->node[i] = resting_nodes[i];
    for (int i = 0; i < CONTROLLER_READOUTS; i++) state->readout[i] = initial_readouts[i];
#endif
}

void controller_step(controller_state *state, const float *readings, float *targets)
{
#if CONTROLLER_NODES > 0
    step_reservoirs(state);
#endif
#if SIGNALS > CONTROLLER_INPUTS
    float signals[SIGNALS];
    compute(readings, signals);
    readings = signals;
#endif
    sense(state, readings);
    gather(state);
    fire(state);
    act(state, targets);
}
