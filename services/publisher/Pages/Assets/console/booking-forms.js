// The forms that pass on a provider's answers.

/** @param {Partial<Booking> & { station: string }} booking */
function openBookingConfirmation(booking) {
  openForm({
    title: `Record a booking at ${nameOf('station', booking.station)}`,
    verb: 'Record the booking',
    note: 'Give the times that the provider granted.',
    fields: [
      { name: 'satellite', label: 'Satellite', kind: 'choice', required: true, options: optionsOf(openMission().setup.mission.satellites) },
      ...spanFields('', ''),
      numberField('antenna', 'Antenna', { blank: '1' }),
      { name: 'reference', label: "Provider's reference" },
    ],
    start: booking,
    draft: values => ({ type: 'booking.confirmed', data: { station: booking.station, ...values } }),
  });
}

/** @param {Station} station */
function openOffers(station) {
  const lines = (station.offers ?? []).map(({ start, end, satellite }) =>
    [stampText(start), stampText(end), satellite].filter(Boolean).join(', '),
  );
  /** @param {string} line */
  function offerIn(line) {
    const [start, end = '', satellite] = line.split(',').map(part => part.trim());
    return {
      start: parseTime(start, 'Offers'),
      end: parseTime(end, 'Offers'),
      satellite: satellite ? satelliteNamed(satellite) : undefined,
    };
  }
  openForm({
    title: `Update the offers of ${labelOf(station)}`,
    verb: 'Use these offers',
    note: 'These replace all earlier offers. With none, only booked passes can be used.',
    fields: [{ name: 'offers', label: 'Offers', kind: 'lines', blank: 'from, until, and perhaps a satellite, on each line' }],
    start: { offers: lines },
    draft: ({ offers = '' }) => ({
      type: 'offers.updated',
      data: {
        station: station.id,
        offers: `${offers}`
          .split('\n')
          .filter(line => line.trim())
          .map(offerIn),
      },
    }),
  });
}

/** @param {Booking} booking @returns {Action[]} */
function bookingActions(booking) {
  const { station, satellite, start, end } = booking;
  /** @param {string} note */
  const cancel = note => () => confirmEvent('Record it', { type: 'booking.cancelled', data: { station, satellite, start } }, note);
  switch (booking.state) {
    case 'wanted':
      return [
        ['Confirmed', () => openBookingConfirmation(booking)],
        ['Refused', () => confirmEvent('Record it', { type: 'booking.refused', data: { station, satellite, start, end } })],
      ];
    case 'unwanted':
      return [['Given back', cancel('Tell the provider first. It is still paid for if that was too late.')]];
    default:
      return [['Taken back', cancel('The provider has taken it back. It costs nothing, and is not asked for again.')]];
  }
}
