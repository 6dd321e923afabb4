// The address after the # says which mission and view are shown, and what is chosen in it.
/** @returns {Address} */
const currentAddress = () => Object.fromEntries(new URLSearchParams(location.hash.slice(1)));

/**
 * It stays in the same mission unless it names another.
 * @param {Address} address
 */
const hrefOf = address => `#${withQuery('', { mission: currentAddress().mission, ...address }).slice(1)}`;

/** @param {Child} text @param {Address} address */
const linkTo = (text, address) => h('a', { href: hrefOf(address), 'data-key': hrefOf(address) }, text);

/** @param {Address} address */
function goTo(address) {
  location.hash = hrefOf(address);
}

/**
 * Changes part of the address, and adds no step to the browser's history.
 * @param {Address} change
 */
const amendAddress = change => history.replaceState(null, '', hrefOf({ ...currentAddress(), ...change }));

/** @param {string} kind @param {string} id */
const addressInPlan = (kind, id) => ({ view: 'plan', select: `${kind}:${id}` });
