// Sends 1 to 8 analog EMG sensors to emgcontrol at a steady rate, one line for each sample.
// Read docs/wiring.md first: while you wear electrodes, nothing may connect you to the mains.
//
//     emgcontrol monitor --source serial:PORT

const uint8_t PINS[] = {A0};  // one for each sensor, as in {A0, A1, A2}

const uint8_t SENSORS = sizeof(PINS) / sizeof(PINS[0]);
const uint32_t RATE_HZ = SENSORS <= 4 ? 500 : 250;  // leaves an Uno time to read and print
const uint32_t BAUD = 500000;                       // exact on a 16 MHz board
const uint32_t PERIOD_US = 1000000 / RATE_HZ;

static_assert(SENSORS >= 1 && SENSORS <= 8, "List 1 to 8 pins.");
// A value takes up to five bytes with its comma, and a byte takes ten bits.
static_assert((5 * SENSORS + 1) * 10 * RATE_HZ < BAUD, "Raise BAUD, or lower RATE_HZ.");

uint32_t dueUs;

void setup() {
  Serial.begin(BAUD);
  dueUs = micros();
}

void loop() {
  const int32_t lateUs = micros() - dueUs;  // right even when the clock wraps, after 71 minutes
  if (lateUs < 0) return;
  // Count from when it was due, so that errors do not add up; but after a stall, start afresh.
  dueUs += lateUs > 10 * (int32_t)PERIOD_US ? lateUs + PERIOD_US : PERIOD_US;

  int values[SENSORS];  // read first and print later, so that the sensors are read together
  for (uint8_t i = 0; i < SENSORS; i++) values[i] = analogRead(PINS[i]);
  for (uint8_t i = 0; i < SENSORS; i++) {
    Serial.print(values[i]);
    Serial.print(i + 1 < SENSORS ? ',' : '\n');
  }
}
