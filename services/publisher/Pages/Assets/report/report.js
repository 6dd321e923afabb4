mountViews();
showPlan(JSON.parse(byId('plan-data').textContent));
